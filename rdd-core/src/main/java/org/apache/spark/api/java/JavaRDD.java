package org.apache.spark.api.java;

import dev.quickmatch.driver.Dataset;
import dev.quickmatch.plan.Op;
import java.util.List;
import org.apache.spark.api.java.function.Function;
import org.jspecify.annotations.Nullable;

/** A resilient distributed dataset of any records. */
public class JavaRDD<T extends @Nullable Object> extends AbstractJavaRDDLike<T, JavaRDD<T>> {
    private static final long serialVersionUID = 1L;

    JavaRDD(Dataset dataset) {
        super(dataset);
    }

    /** Keeps each partition in memory once it has been computed, as far as memory allows. */
    public JavaRDD<T> cache() {
        data().cache();
        return this;
    }

    public JavaRDD<T> unpersist() {
        return unpersist(false);
    }

    /** The memory is free before any later task starts, whether or not it is {@code blocking}. */
    public JavaRDD<T> unpersist(boolean blocking) {
        data().unpersist();
        return this;
    }

    public JavaRDD<T> setName(String name) {
        data().setName(name);
        return this;
    }

    public JavaRDD<T> filter(Function<T, Boolean> f) {
        return new JavaRDD<>(data().then(new Op.Filter(Untyped.function(f)), true));
    }

    public JavaRDD<T> distinct() {
        return distinct(getNumPartitions());
    }

    public JavaRDD<T> distinct(int numPartitions) {
        return new JavaRDD<>(data().distinct(numPartitions));
    }

    public JavaRDD<T> union(JavaRDD<T> other) {
        return new JavaRDD<>(Dataset.union(List.of(data(), other.data())));
    }

    public <S> JavaRDD<T> sortBy(Function<T, S> f, boolean ascending, int numPartitions) {
        return keyBy(f).sortByKey(ascending, numPartitions).values();
    }
}
