package org.apache.spark.api.java;

import static org.apache.spark.api.java.Untyped.records;

import dev.quickmatch.plan.Op;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;

/** A resilient distributed dataset of any records. */
public class JavaRDD<T extends @Nullable Object> extends AbstractJavaRDDLike<T, JavaRDD<T>> {
    private static final long serialVersionUID = 1L;

    JavaRDD(RDD<T> rdd) {
        super(rdd);
    }

    /** The class tag is not needed. */
    public JavaRDD(RDD<T> rdd, @Nullable ClassTag<T> classTag) {
        super(rdd);
    }

    public static <T extends @Nullable Object> JavaRDD<T> fromRDD(RDD<T> rdd, ClassTag<T> classTag) {
        return new JavaRDD<>(rdd, classTag);
    }

    public static <T extends @Nullable Object> RDD<T> toRDD(JavaRDD<T> rdd) {
        return rdd.rdd();
    }

    @Override
    public JavaRDD<T> wrapRDD(RDD<T> rdd) {
        return new JavaRDD<>(rdd);
    }

    /** Keeps each partition in memory once it has been computed, as far as memory allows. */
    public JavaRDD<T> cache() {
        rdd().cache();
        return this;
    }

    public JavaRDD<T> unpersist() {
        return unpersist(false);
    }

    /** The memory is free before any later task starts, whether or not it is {@code blocking}. */
    public JavaRDD<T> unpersist(boolean blocking) {
        rdd().unpersist(blocking);
        return this;
    }

    public JavaRDD<T> setName(String name) {
        rdd().setName(name);
        return this;
    }

    public JavaRDD<T> filter(Function<T, Boolean> f) {
        return new JavaRDD<>(records(rdd()).transform(new Op.Filter(Untyped.function(f)), true));
    }

    public JavaRDD<T> distinct() {
        return distinct(getNumPartitions());
    }

    public JavaRDD<T> distinct(int numPartitions) {
        return new JavaRDD<>(records(rdd()).distinct(numPartitions));
    }

    public JavaRDD<T> union(JavaRDD<T> other) {
        return new JavaRDD<>(rdd().union(other.rdd()));
    }

    public <S> JavaRDD<T> sortBy(Function<T, S> f, boolean ascending, int numPartitions) {
        return keyBy(f).sortByKey(ascending, numPartitions).values();
    }

    public JavaRDD<T> persist(StorageLevel newLevel) {
        rdd().persist(newLevel);
        return this;
    }

    /** As in Spark 1.x, the same as {@link #cache}. */
    public JavaRDD<T> persist() {
        return cache();
    }

    public JavaRDD<T> coalesce(int numPartitions) {
        return coalesce(numPartitions, false);
    }

    /** Without a shuffle it can only lower the number of partitions. */
    public JavaRDD<T> coalesce(int numPartitions, boolean shuffle) {
        return new JavaRDD<>(records(rdd()).coalesce(numPartitions, shuffle));
    }

    /** Deals the records evenly, through a shuffle. */
    public JavaRDD<T> repartition(int numPartitions) {
        return coalesce(numPartitions, true);
    }

    public JavaRDD<T> sample(boolean withReplacement, double fraction) {
        return sample(withReplacement, fraction, Defaults.seed());
    }

    public JavaRDD<T> sample(boolean withReplacement, double fraction, long seed) {
        return new JavaRDD<>(rdd().sample(withReplacement, fraction, seed));
    }

    /** The distinct records that both have. */
    public JavaRDD<T> intersection(JavaRDD<T> other) {
        return new JavaRDD<>(records(rdd()).intersection(other.rdd()));
    }

    public JavaRDD<T> subtract(JavaRDD<T> other) {
        return subtract(other, records(rdd()).ownPartitioner());
    }

    public JavaRDD<T> subtract(JavaRDD<T> other, int numPartitions) {
        return subtract(other, new HashPartitioner(numPartitions));
    }

    /** The records that the other lacks, with their duplicates. */
    public JavaRDD<T> subtract(JavaRDD<T> other, Partitioner p) {
        return new JavaRDD<>(records(rdd()).subtract(other.rdd(), p));
    }

    public JavaRDD<T>[] randomSplit(double[] weights) {
        return randomSplit(weights, Defaults.seed());
    }

    /** Every record is in exactly one of the parts. */
    public JavaRDD<T>[] randomSplit(double[] weights, long seed) {
        return Untyped.cast(
                records(rdd()).split(weights, seed).stream().map(JavaRDD::new).toArray(JavaRDD<?>[]::new));
    }
}
