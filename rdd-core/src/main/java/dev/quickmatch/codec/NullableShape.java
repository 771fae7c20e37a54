package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** Null or a value of another shape: a byte that says which, then the value. */
final class NullableShape extends Shape {
    private final Shape present;

    NullableShape(Shape present) {
        this.present = present;
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        out.putByte(value == null ? 0 : 1);
        return value == null || present.write(value, out);
    }

    @Override
    @Nullable
    Object read(ByteSource in) {
        return in.getByte() == 0 ? null : present.read(in);
    }

    @Override
    void describe(ByteSink out) {
        Kind.NULLABLE.writeTo(out);
        present.describe(out);
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        Shape wider = present.widenTo(value, shapes);
        return wider instanceof AnyShape ? wider : new NullableShape(wider);
    }

    @Override
    int identities() {
        return present.identities();
    }

    @Override
    boolean hasOpaquePart() {
        return present.hasOpaquePart();
    }
}
