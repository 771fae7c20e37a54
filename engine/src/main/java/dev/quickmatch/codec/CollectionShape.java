package dev.quickmatch.codec;

import java.lang.invoke.MethodHandle;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A {@link Container}: its size, then its elements. */
final class CollectionShape extends Shape {
    /** Learning from an element that has parts is slow, so of a long collection's, only a sample is looked at. */
    private static final int ALL_LEARNT_FROM = 256;

    private static final int SAMPLED = 61;

    /** An immutable collection of so few values is a value itself: one that is met twice becomes two. */
    private static final int MAX_UNTRACKED = 16;

    /** A map of so few strings is most likely a row, whose keys are those of the next. */
    private static final int MOST_NAMED = 128;

    private final Container container;
    private final Shape element;
    private final Coder coder;
    private final int untrackedSize;

    CollectionShape(Container container, Shape element) {
        this(container, element, element);
    }

    private CollectionShape(Container container, Shape element, Coder coder) {
        this.container = container;
        this.element = element;
        this.coder = coder;
        this.untrackedSize = !container.isImmutable() ? -1 : element.identities() == 0 ? MAX_UNTRACKED : 0;
    }

    static CollectionShape parse(ByteSource in) {
        return new CollectionShape(Container.parse(in), Shapes.parse(in));
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || !isFor(value)) {
            return false;
        }
        int size = container.sizeOf(value);
        if (size > untrackedSize && !out.seenReferences.isFirst(container.identityOf(value))) {
            return false;
        }
        out.putCount(size);
        container.writeHeader(value, out);
        out.seenReferences.noteElements(size);
        for (Iterator<?> items = container.elementsOf(value); items.hasNext(); ) {
            if (!coder.write(items.next(), out)) {
                return false;
            }
        }
        return true;
    }

    @Override
    Object read(ByteSource in) {
        return container.read(in.getCount(), coder, in);
    }

    @Override
    void describe(ByteSink out) {
        Kind.COLLECTION.writeTo(out);
        container.describe(out);
        element.describe(out);
    }

    @Override
    boolean isFor(Object value) {
        return container.holds(value);
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        if (container.sizeOf(value) > untrackedSize && !shapes.isFirstVisit(value)) {
            return AnyShape.INSTANCE;
        }
        Shape wider = element;
        Iterator<?> items = container.elementsOf(value);
        for (int index = 0; items.hasNext(); index++) {
            Object item = items.next();
            if (wider == NOTHING && container.sizeOf(value) <= MOST_NAMED && hasName(item, shapes)) {
                wider = new PairShape(NameShape.INSTANCE, NOTHING);
            }
            if (index < ALL_LEARNT_FROM || index % SAMPLED == 0 || !wider.hasParts()) {
                wider = shapes.widenPart(wider, item);
                if (wider.hasOpaquePart()) {
                    return AnyShape.INSTANCE;
                }
            }
        }
        return new CollectionShape(container, wider);
    }

    private static boolean hasName(@Nullable Object item, Shapes shapes) {
        return item instanceof Tuple2<?, ?> pair
                && pair.getClass() == Tuple2.class
                && pair._1() instanceof String key
                && shapes.of(key) instanceof ScalarShape;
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
        return new CollectionShape(container, element, ShapeHandles.compile(element));
    }
}
