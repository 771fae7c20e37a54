package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The one place where the API's types are taken off and put back: the engine's records are plain objects. */
@SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
final class Untyped {
    private Untyped() {}

    static <T extends @Nullable Object> T cast(@Nullable Object value) {
        return (T) value;
    }

    static <T> T function(Serializable function) {
        return (T) requireNonNull(function, "The function is null");
    }
}
