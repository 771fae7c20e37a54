package org.apache.spark;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** How an {@link Accumulable} of type {@code R} takes in a {@code T}, and another {@code R}. */
public interface AccumulableParam<R, T extends @Nullable Object> extends Serializable {
    /** May change and return {@code total}. */
    R addAccumulator(R total, T term);

    /** May change and return {@code total}. */
    R addInPlace(R total, R other);

    /** The value that changes nothing when added, such as a vector of zeros as long as {@code initialValue}. */
    R zero(R initialValue);
}
