package org.apache.spark;

import dev.quickmatch.base.Internal;
import org.jspecify.annotations.Nullable;

/** The accumulator of Spark 1.x, whose terms have the type of its value. */
public class Accumulator<T> extends Accumulable<T, T> {
    private static final long serialVersionUID = 1L;

    @Internal
    public Accumulator(SparkContext context, T initialValue, AccumulatorParam<T> param, @Nullable String name) {
        super(context, initialValue, param, name);
    }
}
