package org.apache.spark.api.java.function;

import java.io.Serializable;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Turns two arguments into any number of records. */
@FunctionalInterface
public interface FlatMapFunction2<T1 extends @Nullable Object, T2 extends @Nullable Object, R extends @Nullable Object>
        extends Serializable {
    Iterator<R> call(T1 t1, T2 t2) throws Exception;
}
