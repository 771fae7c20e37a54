package dev.quickmatch.codec;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@link ArrayList} of values that have no identity: its size, then its elements. */
final class ListShape extends Shape {
    /** A longer list that may hold strings may hold one many times, and a shape would write and rebuild each. */
    static final int MAX_TEXTS = 4096;

    private final Shape element;

    ListShape(Shape element) {
        this.element = element;
    }

    static boolean takes(Object value) {
        if (value instanceof ValueList list) {
            list.checkFitsInRecord();
            return true;
        }
        return value.getClass() == ArrayList.class;
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || !takes(value) || !out.encoder.isFirstSight(value)) {
            return false;
        }
        List<?> list = (List<?>) value;
        if (list.size() > MAX_TEXTS && !(element instanceof ScalarShape scalar && !scalar.isText())) {
            return false;
        }
        out.putCount(list.size());
        for (Object item : list) {
            if (!element.write(item, out)) {
                return false;
            }
        }
        return true;
    }

    @Override
    Object read(ByteSource in) {
        int size = in.getCount();
        List<@Nullable Object> list = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            list.add(element.read(in));
        }
        return list;
    }

    @Override
    void describe(ByteSink out) {
        Kind.LIST.writeTo(out);
        element.describe(out);
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        if (!takes(value)) {
            return AnyShape.INSTANCE;
        }
        Shape wider = element;
        for (Object item : (List<?>) value) {
            wider = shapes.widenPart(wider, item);
            // Elements might be one and the same object, and comparing each with each costs too much.
            if (wider.identities() > 0) {
                return AnyShape.INSTANCE;
            }
        }
        return new ListShape(wider);
    }

    @Override
    int identities() {
        return 1;
    }
}
