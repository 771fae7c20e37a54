package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.driver.operations.OptionalType;
import org.jspecify.annotations.Nullable;

/** The sides of Java's outer joins. */
enum JavaOptionals implements OptionalType {
    INSTANCE;

    @Override
    public Object absent() {
        return Optional.empty();
    }

    @Override
    public Object present(@Nullable Object value) {
        return Optional.of(
                requireNonNull(
                        value,
                        "An outer join cannot tell a null value from an absent one. Filter it out, or map it to another value."));
    }
}
