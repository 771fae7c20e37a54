package org.apache.spark.api.java;

import dev.quickmatch.driver.Dataset;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/** The base of the RDD classes. */
public abstract class AbstractJavaRDDLike<T extends @Nullable Object, This extends JavaRDDLike<T, This>>
        implements JavaRDDLike<T, This> {
    private static final long serialVersionUID = 1L;

    private final RDD<T> rdd;

    AbstractJavaRDDLike(Dataset dataset) {
        this(new RDD<>(dataset));
    }

    AbstractJavaRDDLike(RDD<T> rdd) {
        this.rdd = rdd;
    }

    final Dataset data() {
        return rdd.dataset();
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
