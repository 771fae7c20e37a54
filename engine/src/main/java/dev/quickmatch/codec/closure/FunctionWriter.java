package dev.quickmatch.codec.closure;

import dev.quickmatch.codec.ObjectWriter;
import dev.quickmatch.codec.StreamDialect;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Writes functions by Java's rules, without the outer objects that they never use. */
class FunctionWriter extends ObjectWriter {
    private @Nullable Object refused;

    FunctionWriter() throws IOException {
        super(StreamDialect.COMPACT);
    }

    /** The first object met that was not serialisable. */
    @Nullable
    Object refused() {
        return refused;
    }

    @Override
    protected Object replaceObject(Object value) {
        if (value instanceof Serializable) {
            return OuterReferenceCleaner.without(value);
        } else if (refused == null) {
            refused = value;
        }
        return value;
    }
}
