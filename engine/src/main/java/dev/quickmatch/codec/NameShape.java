package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** A string that most likely comes again in its chunk, as the keys of small maps do. Its copies are one object. */
final class NameShape extends Shape {
    static final NameShape INSTANCE = new NameShape();

    private NameShape() {}

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value instanceof String text
                && (text.length() <= ByteSink.LONGEST_NAME || out.seenReferences.mayCopy(text))) {
            out.putName(text);
            return true;
        }
        return false;
    }

    @Override
    Object read(ByteSource in) {
        return in.getName();
    }

    @Override
    void describe(ByteSink out) {
        Kind.NAME.writeTo(out);
    }

    @Override
    boolean isFor(Object value) {
        return value instanceof String;
    }
}
