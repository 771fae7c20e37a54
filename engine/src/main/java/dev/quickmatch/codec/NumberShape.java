package dev.quickmatch.codec;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** A common number. Its typed methods let a compiled shape move a primitive field without a box. */
abstract class NumberShape extends ScalarShape {
    private final Class<?> primitive;

    private NumberShape(Class<?> box, Class<?> primitive) {
        super(box);
        this.primitive = primitive;
    }

    @Override
    final MethodHandle writerOf(Class<?> type) {
        return type == primitive ? bound("put", boolean.class, type, ByteSink.class) : super.writerOf(type);
    }

    @Override
    final MethodHandle readerOf(Class<?> type) {
        return type == primitive ? bound("get", type, ByteSource.class) : super.readerOf(type);
    }

    static final class OfLong extends NumberShape {
        OfLong() {
            super(Long.class, long.class);
        }

        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            return value instanceof Long number && put(number, out);
        }

        @Override
        Object read(ByteSource in) {
            return get(in);
        }

        boolean put(long number, ByteSink out) {
            out.putLong(number);
            return true;
        }

        long get(ByteSource in) {
            return in.getLong();
        }
    }

    /** Longs that fit four bytes, as most counts and identifiers do. */
    static final class OfNarrowLong extends NumberShape {
        OfNarrowLong() {
            super(Long.class, long.class);
        }

        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            return value instanceof Long number && put(number, out);
        }

        @Override
        Object read(ByteSource in) {
            return get(in);
        }

        boolean put(long number, ByteSink out) {
            out.putInt((int) number);
            return fits(number);
        }

        long get(ByteSource in) {
            return in.getInt();
        }

        @Override
        Shape widenTo(Object value, Shapes shapes) {
            return fits((Long) value) ? this : LONG;
        }

        static boolean fits(long number) {
            return (int) number == number;
        }
    }

    static final class OfInt extends NumberShape {
        OfInt() {
            super(Integer.class, int.class);
        }

        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            return value instanceof Integer number && put(number, out);
        }

        @Override
        Object read(ByteSource in) {
            return get(in);
        }

        boolean put(int number, ByteSink out) {
            out.putInt(number);
            return true;
        }

        int get(ByteSource in) {
            return in.getInt();
        }
    }

    static final class OfDouble extends NumberShape {
        OfDouble() {
            super(Double.class, double.class);
        }

        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            return value instanceof Double number && put(number, out);
        }

        @Override
        Object read(ByteSource in) {
            return get(in);
        }

        boolean put(double number, ByteSink out) {
            out.putLong(Double.doubleToRawLongBits(number));
            return true;
        }

        double get(ByteSource in) {
            return Double.longBitsToDouble(in.getLong());
        }
    }
}
