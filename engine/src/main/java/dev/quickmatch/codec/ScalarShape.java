package dev.quickmatch.codec;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A boxed primitive or a string. Each is a class of its own, so that the JIT sees through a call to it. */
@SuppressWarnings("ClassInitializationDeadlock") // Its subclasses are made here alone.
abstract class ScalarShape extends Shape {
    private static final ScalarShape STRING = new ScalarShape(String.class) {
        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            if (value instanceof String text && out.seenReferences.mayCopy(text)) {
                out.putString(text);
                return true;
            }
            return false;
        }

        @Override
        Object read(ByteSource in) {
            return in.getString();
        }
    };

    static final ScalarShape LONG = new NumberShape.OfLong();
    private static final ScalarShape NARROW_LONG = new NumberShape.OfNarrowLong();

    private static final List<ScalarShape> ALL = List.of(
            STRING,
            LONG,
            NARROW_LONG,
            new NumberShape.OfInt(),
            new NumberShape.OfDouble(),
            new Small<>(Float.class, Float::floatToRawIntBits, Float::intBitsToFloat),
            new Small<>(Boolean.class, flag -> flag ? 1 : 0, bits -> bits != 0),
            new Small<>(Character.class, Character::charValue, bits -> (char) bits),
            new Small<>(Short.class, Short::intValue, bits -> (short) bits),
            new Small<>(Byte.class, Byte::intValue, bits -> (byte) bits));

    /** The rarer boxes, which share one class. */
    private static final class Small<T> extends ScalarShape {
        private final Class<T> box;
        private final ToIntFunction<T> toBits;
        private final IntFunction<T> fromBits;

        Small(Class<T> box, ToIntFunction<T> toBits, IntFunction<T> fromBits) {
            super(box);
            this.box = box;
            this.toBits = toBits;
            this.fromBits = fromBits;
        }

        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            if (value == null || value.getClass() != box) {
                return false;
            }
            out.putCount(toBits.applyAsInt(box.cast(value)));
            return true;
        }

        @Override
        Object read(ByteSource in) {
            return fromBits.apply(in.getCount());
        }
    }

    private final Class<?> type;

    ScalarShape(Class<?> type) {
        this.type = type;
    }

    static @Nullable ScalarShape of(Object value) {
        if (value instanceof Long number && NumberShape.OfNarrowLong.fits(number)) {
            return NARROW_LONG;
        }
        for (ScalarShape shape : ALL) {
            if (shape.type == value.getClass()) {
                return shape;
            }
        }
        return null;
    }

    static ScalarShape parse(ByteSource in) {
        return ALL.get(in.getByte());
    }

    @Override
    final void describe(ByteSink out) {
        Kind.SCALAR.writeTo(out);
        out.putByte(ALL.indexOf(this));
    }

    @Override
    boolean isFor(Object value) {
        return value.getClass() == type;
    }
}
