package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** A constant of one enum, by ordinal: every JVM of an application runs the same class files. */
final class EnumShape extends Shape {
    private final Class<?> type;
    private final Object[] constants;

    EnumShape(Class<?> type) {
        this.type = type;
        this.constants = type.getEnumConstants();
    }

    @Override
    @SuppressWarnings("EnumOrdinal")
    boolean write(@Nullable Object value, ByteSink out) {
        if (value instanceof Enum<?> constant && type.isInstance(value)) {
            out.putCount(constant.ordinal());
            return true;
        }
        return false;
    }

    @Override
    Object read(ByteSource in) {
        return constants[in.getCount()];
    }

    @Override
    void describe(ByteSink out) {
        Kind.ENUM.writeTo(out);
        out.putClass(type);
    }

    @Override
    boolean isFor(Object value) {
        return type.isInstance(value);
    }
}
