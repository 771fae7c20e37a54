package org.apache.spark.api.java;

import dev.quickmatch.driver.Actions;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.driver.Saves;
import dev.quickmatch.plan.Op;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.PairFlatMapFunction;
import org.apache.spark.api.java.function.PairFunction;
import org.apache.spark.api.java.function.VoidFunction;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What every kind of RDD can do. Transformations only extend the lineage; actions run a job. */
public interface JavaRDDLike<T extends @Nullable Object, This extends JavaRDDLike<T, This>> extends Serializable {

    private Dataset dataset() {
        return ((AbstractJavaRDDLike<?, ?>) this).data();
    }

    default int id() {
        return dataset().id();
    }

    default @Nullable String name() {
        return dataset().name();
    }

    default int getNumPartitions() {
        return dataset().partitions();
    }

    default Optional<Partitioner> partitioner() {
        return Optional.ofNullable(dataset().partitioner());
    }

    default <R extends @Nullable Object> JavaRDD<R> map(Function<T, R> f) {
        return new JavaRDD<>(dataset().then(new Op.MapRecords(Untyped.function(f)), false));
    }

    default <K2 extends @Nullable Object, V2 extends @Nullable Object> JavaPairRDD<K2, V2> mapToPair(
            PairFunction<T, K2, V2> f) {
        return new JavaPairRDD<>(dataset().then(new Op.MapToPair(Untyped.function(f)), false));
    }

    default <U extends @Nullable Object> JavaRDD<U> flatMap(FlatMapFunction<T, U> f) {
        return new JavaRDD<>(dataset().then(new Op.FlatMap(Untyped.function(f)), false));
    }

    default <K2 extends @Nullable Object, V2 extends @Nullable Object> JavaPairRDD<K2, V2> flatMapToPair(
            PairFlatMapFunction<T, K2, V2> f) {
        return new JavaPairRDD<>(dataset().then(new Op.FlatMapToPair(Untyped.function(f)), false));
    }

    default <U extends @Nullable Object> JavaRDD<U> mapPartitions(FlatMapFunction<Iterator<T>, U> f) {
        return mapPartitions(f, false);
    }

    default <U extends @Nullable Object> JavaRDD<U> mapPartitions(
            FlatMapFunction<Iterator<T>, U> f, boolean preservesPartitioning) {
        return mapPartitionsWithIndex((index, records) -> f.call(records), preservesPartitioning);
    }

    default <R extends @Nullable Object> JavaRDD<R> mapPartitionsWithIndex(
            Function2<Integer, Iterator<T>, Iterator<R>> f, boolean preservesPartitioning) {
        return new JavaRDD<>(dataset().then(new Op.MapPartitions(Untyped.function(f)), preservesPartitioning));
    }

    default <K2 extends @Nullable Object, V2 extends @Nullable Object> JavaPairRDD<K2, V2> mapPartitionsToPair(
            PairFlatMapFunction<Iterator<T>, K2, V2> f) {
        return mapPartitionsToPair(f, false);
    }

    default <K2 extends @Nullable Object, V2 extends @Nullable Object> JavaPairRDD<K2, V2> mapPartitionsToPair(
            PairFlatMapFunction<Iterator<T>, K2, V2> f, boolean preservesPartitioning) {
        return JavaPairRDD.fromJavaRDD(
                mapPartitionsWithIndex((index, records) -> f.call(records), preservesPartitioning));
    }

    /** Turns each partition into one list. */
    default JavaRDD<List<T>> glom() {
        return mapPartitions(records -> {
            List<T> all = new ArrayList<>();
            records.forEachRemaining(all::add);
            return List.of(all).iterator();
        });
    }

    default <U extends @Nullable Object> JavaPairRDD<U, T> keyBy(Function<T, U> f) {
        return mapToPair(record -> new Tuple2<>(f.call(record), record));
    }

    default <U extends @Nullable Object> JavaPairRDD<U, Iterable<T>> groupBy(Function<T, U> f) {
        return keyBy(f).groupByKey(dataset().defaultPartitioner());
    }

    default <U extends @Nullable Object> JavaPairRDD<U, Iterable<T>> groupBy(Function<T, U> f, int numPartitions) {
        return keyBy(f).groupByKey(numPartitions);
    }

    default long count() {
        return Actions.count(dataset());
    }

    default Map<T, Long> countByValue() {
        return mapToPair(record -> new Tuple2<>(record, 1L))
                .reduceByKey(Long::sum)
                .collectAsMap();
    }

    default List<T> collect() {
        return Actions.collect(dataset());
    }

    /** Starts with one partition and widens from there. Of each it computes at most {@code num} records. */
    default List<T> take(int num) {
        return Actions.take(dataset(), num);
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    default T first() {
        List<T> head = take(1);
        if (head.isEmpty()) {
            throw new UnsupportedOperationException("empty collection");
        }
        return head.get(0);
    }

    default boolean isEmpty() {
        return take(1).isEmpty();
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    default T reduce(Function2<T, T, T> f) {
        return Untyped.cast(Actions.reduce(dataset(), Untyped.function(f)));
    }

    default T fold(T zeroValue, Function2<T, T, T> f) {
        return aggregate(zeroValue, f, f);
    }

    /** Each partition starts from a copy of the zero value, and so does the merge of their results. */
    default <U extends @Nullable Object> U aggregate(U zeroValue, Function2<U, T, U> seqOp, Function2<U, U, U> combOp) {
        return Untyped.cast(Actions.aggregate(dataset(), zeroValue, Untyped.function(seqOp), Untyped.function(combOp)));
    }

    default void foreach(VoidFunction<T> f) {
        Actions.foreach(dataset(), Untyped.function(f));
    }

    default void foreachPartition(VoidFunction<Iterator<T>> f) {
        mapPartitions(records -> {
                    f.call(records);
                    return Collections.emptyIterator();
                })
                .count();
    }

    /** Writes one part file for each partition into a folder that must not exist yet. */
    default void saveAsTextFile(String path) {
        Saves.text(dataset(), path, null);
    }

    default void saveAsTextFile(String path, Class<? extends CompressionCodec> codec) {
        Saves.text(dataset(), path, codec.getName());
    }
}
