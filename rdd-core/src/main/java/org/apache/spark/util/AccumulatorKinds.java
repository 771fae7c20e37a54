package org.apache.spark.util;

/** Checks what an accumulator is asked to merge. */
final class AccumulatorKinds {
    private AccumulatorKinds() {}

    /** The other one as this one's kind. */
    static <A> A same(Class<A> kind, AccumulatorV2<?, ?> other) {
        if (!kind.isInstance(other)) {
            throw new UnsupportedOperationException("A " + kind.getName() + " cannot merge a "
                    + other.getClass().getName());
        }
        return kind.cast(other);
    }
}
