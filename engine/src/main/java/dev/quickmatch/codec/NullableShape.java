package dev.quickmatch.codec;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** Null or a value of another shape: a byte that says which, then the value. */
final class NullableShape extends Shape {
    private final Shape present;

    NullableShape(Shape present) {
        this.present = present;
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        return writeIsNull(value, out) || present.write(value, out);
    }

    @Override
    @Nullable
    Object read(ByteSource in) {
        return readIsNull(in) ? null : present.read(in);
    }

    @Override
    boolean hasParts() {
        return true;
    }

    @Override
    MethodHandle writer() {
        return MethodHandles.guardWithTest(
                bound("writeIsNull", boolean.class, Object.class, ByteSink.class),
                MethodHandles.dropArguments(
                        MethodHandles.constant(boolean.class, true), 0, Object.class, ByteSink.class),
                present.writer());
    }

    @Override
    MethodHandle reader() {
        MethodHandle ofPresent = present.reader();
        return MethodHandles.guardWithTest(
                bound("readIsNull", boolean.class, ByteSource.class), MethodHandles.empty(ofPresent.type()), ofPresent);
    }

    boolean writeIsNull(@Nullable Object value, ByteSink out) {
        out.putByte(value == null ? 0 : 1);
        return value == null;
    }

    boolean readIsNull(ByteSource in) {
        return in.getByte() == 0;
    }

    @Override
    void describe(ByteSink out) {
        Kind.NULLABLE.writeTo(out);
        present.describe(out);
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        Shape wider = shapes.widen(present, value);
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
