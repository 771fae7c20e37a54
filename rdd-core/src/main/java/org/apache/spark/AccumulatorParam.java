package org.apache.spark;

/** How an {@link Accumulator} adds values of its own type. */
public interface AccumulatorParam<T> extends AccumulableParam<T, T> {
    @Override
    default T addAccumulator(T total, T term) {
        return addInPlace(total, term);
    }
}
