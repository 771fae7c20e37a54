package org.apache.spark.api.java;

import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/** The base of the RDD classes. */
public abstract class AbstractJavaRDDLike<T extends @Nullable Object, This extends JavaRDDLike<T, This>>
        implements JavaRDDLike<T, This> {
    private static final long serialVersionUID = 1L;

    private final RDD<T> rdd;

    AbstractJavaRDDLike(RDD<T> rdd) {
        this.rdd = rdd;
    }

    @Override
    public RDD<T> rdd() {
        return rdd;
    }

    @Override
    public String toString() {
        return rdd.toString();
    }
}
