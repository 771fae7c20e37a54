package dev.quickmatch.codec;

import java.lang.invoke.MethodHandle;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link CollectionKind}: its size, then its elements. */
final class CollectionShape extends Shape {
    /** Learning from an element that has parts is slow, so of a long collection's, only a sample is looked at. */
    private static final int ALL_LEARNT_FROM = 256;

    private static final int SAMPLED = 61;
    private static final List<CollectionKind> COLLECTION_KINDS = List.of(CollectionKind.values());

    private final CollectionKind collectionKind;
    private final Shape element;
    private final Coder coder;

    CollectionShape(CollectionKind collectionKind, Shape element) {
        this(collectionKind, element, element);
    }

    private CollectionShape(CollectionKind collectionKind, Shape element, Coder coder) {
        this.collectionKind = collectionKind;
        this.element = element;
        this.coder = coder;
    }

    static CollectionShape parse(ByteSource in) {
        return new CollectionShape(COLLECTION_KINDS.get(in.getByte()), Shapes.parse(in));
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || CollectionKind.of(value) != collectionKind || !out.seenReferences.isFirst(value)) {
            return false;
        }
        int size = collectionKind.sizeOf(value);
        out.putCount(size);
        out.seenReferences.noteElements(size);
        for (Iterator<?> items = collectionKind.elementsOf(value); items.hasNext(); ) {
            if (!coder.write(items.next(), out)) {
                return false;
            }
        }
        return true;
    }

    @Override
    Object read(ByteSource in) {
        return collectionKind.read(in.getCount(), coder, in);
    }

    @Override
    void describe(ByteSink out) {
        Kind.COLLECTION.writeTo(out);
        out.putByte(COLLECTION_KINDS.indexOf(collectionKind));
        element.describe(out);
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        if (CollectionKind.of(value) != collectionKind || !shapes.isFirstVisit(value)) {
            return AnyShape.INSTANCE;
        }
        Shape wider = element;
        Iterator<?> items = collectionKind.elementsOf(value);
        for (int index = 0; items.hasNext(); index++) {
            Object item = items.next();
            if (index < ALL_LEARNT_FROM || index % SAMPLED == 0 || !wider.hasParts()) {
                wider = shapes.widenPart(wider, item);
                if (wider.hasOpaquePart()) {
                    return AnyShape.INSTANCE;
                }
            }
        }
        return new CollectionShape(collectionKind, wider);
    }

    @Override
    int identities() {
        return 1 + element.identities();
    }

    @Override
    boolean hasParts() {
        return element.hasParts();
    }

    @Override
    MethodHandle writer() {
        return ShapeHandles.writerOf(withCompiledElement());
    }

    @Override
    MethodHandle reader() {
        return ShapeHandles.readerOf(withCompiledElement());
    }

    private Coder withCompiledElement() {
        return new CollectionShape(collectionKind, element, ShapeHandles.compile(element));
    }
}
