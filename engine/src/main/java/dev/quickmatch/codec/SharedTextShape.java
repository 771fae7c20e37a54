package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** A {@link SharedText}: its number in the chunk. */
final class SharedTextShape extends Shape {
    static final SharedTextShape INSTANCE = new SharedTextShape();

    private SharedTextShape() {}

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value instanceof SharedText shared) {
            out.putCount(out.numberOf(shared));
            return true;
        }
        return false;
    }

    @Override
    Object read(ByteSource in) {
        return in.sharedText(in.getCount());
    }

    @Override
    void describe(ByteSink out) {
        Kind.SHARED_TEXT.writeTo(out);
    }

    @Override
    boolean isFor(Object value) {
        return value instanceof SharedText;
    }
}
