package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.driver.Dataset;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A resilient distributed dataset of keys with values. */
public class JavaPairRDD<K extends @Nullable Object, V extends @Nullable Object> extends HadoopSaving<K, V> {
    private static final long serialVersionUID = 1L;

    JavaPairRDD(Dataset dataset) {
        super(dataset);
    }

    public static <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> fromJavaRDD(
            JavaRDD<Tuple2<K, V>> rdd) {
        return new JavaPairRDD<>(rdd.data());
    }

    private JavaRDD<Tuple2<K, V>> tuples() {
        return new JavaRDD<>(data());
    }

    public JavaPairRDD<K, V> cache() {
        return fromJavaRDD(tuples().cache());
    }

    public JavaPairRDD<K, V> unpersist() {
        return unpersist(false);
    }

    public JavaPairRDD<K, V> unpersist(boolean blocking) {
        return fromJavaRDD(tuples().unpersist(blocking));
    }

    public JavaPairRDD<K, V> setName(String name) {
        return fromJavaRDD(tuples().setName(name));
    }

    public JavaPairRDD<K, V> filter(Function<Tuple2<K, V>, Boolean> f) {
        return fromJavaRDD(tuples().filter(f));
    }

    public JavaPairRDD<K, V> distinct() {
        return fromJavaRDD(tuples().distinct());
    }

    public JavaPairRDD<K, V> distinct(int numPartitions) {
        return fromJavaRDD(tuples().distinct(numPartitions));
    }

    public JavaPairRDD<K, V> union(JavaPairRDD<K, V> other) {
        return fromJavaRDD(tuples().union(other.tuples()));
    }

    public JavaRDD<K> keys() {
        return map(Tuple2::_1);
    }

    public JavaRDD<V> values() {
        return map(Tuple2::_2);
    }

    public <U extends @Nullable Object> JavaPairRDD<K, U> mapValues(Function<V, U> f) {
        return new JavaPairRDD<>(data().then(new Op.MapValues(Untyped.function(f)), true));
    }

    public <U extends @Nullable Object> JavaPairRDD<K, U> flatMapValues(FlatMapFunction<V, U> f) {
        return new JavaPairRDD<>(data().then(new Op.FlatMapValues(Untyped.function(f)), true));
    }

    public JavaPairRDD<K, V> partitionBy(Partitioner partitioner) {
        return new JavaPairRDD<>(data().partitionBy(partitioner));
    }

    public JavaPairRDD<K, V> reduceByKey(Function2<V, V, V> func) {
        return reduceByKey(data().defaultPartitioner(), func);
    }

    public JavaPairRDD<K, V> reduceByKey(Function2<V, V, V> func, int numPartitions) {
        return reduceByKey(new HashPartitioner(numPartitions), func);
    }

    public JavaPairRDD<K, V> reduceByKey(Partitioner partitioner, Function2<V, V, V> func) {
        return new JavaPairRDD<>(
                data().combine(new Op.Combine(null, Untyped.function(func), Untyped.function(func)), partitioner));
    }

    public <C extends @Nullable Object> JavaPairRDD<K, C> combineByKey(
            Function<V, C> createCombiner, Function2<C, V, C> mergeValue, Function2<C, C, C> mergeCombiners) {
        return combineByKey(createCombiner, mergeValue, mergeCombiners, data().defaultPartitioner());
    }

    public <C extends @Nullable Object> JavaPairRDD<K, C> combineByKey(
            Function<V, C> createCombiner,
            Function2<C, V, C> mergeValue,
            Function2<C, C, C> mergeCombiners,
            int numPartitions) {
        return combineByKey(createCombiner, mergeValue, mergeCombiners, new HashPartitioner(numPartitions));
    }

    public <C extends @Nullable Object> JavaPairRDD<K, C> combineByKey(
            Function<V, C> createCombiner,
            Function2<C, V, C> mergeValue,
            Function2<C, C, C> mergeCombiners,
            Partitioner partitioner) {
        Op.Combine combine = new Op.Combine(
                Untyped.function(createCombiner), Untyped.function(mergeValue), Untyped.function(mergeCombiners));
        return new JavaPairRDD<>(data().combine(combine, partitioner));
    }

    public JavaPairRDD<K, Iterable<V>> groupByKey() {
        return groupByKey(data().defaultPartitioner());
    }

    public JavaPairRDD<K, Iterable<V>> groupByKey(int numPartitions) {
        return groupByKey(new HashPartitioner(numPartitions));
    }

    /** A key's values keep the order of the input. They may exceed the heap. */
    public JavaPairRDD<K, Iterable<V>> groupByKey(Partitioner partitioner) {
        return new JavaPairRDD<>(data().group(partitioner));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other) {
        return join(other, data().defaultPartitioner(other.data()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other, int numPartitions) {
        return join(other, new HashPartitioner(numPartitions));
    }

    /** It is quickest when {@code other} is the smaller side. */
    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, W>> join(
            JavaPairRDD<K, W> other, Partitioner partitioner) {
        return new JavaPairRDD<>(data().join(other.data(), partitioner));
    }

    public JavaPairRDD<K, V> sortByKey() {
        return sortByKey(true);
    }

    public JavaPairRDD<K, V> sortByKey(boolean ascending) {
        return sortByKey(ascending, getNumPartitions());
    }

    public JavaPairRDD<K, V> sortByKey(boolean ascending, int numPartitions) {
        return new JavaPairRDD<>(data().sort(new KeyOrder(null, ascending), numPartitions));
    }

    public JavaPairRDD<K, V> sortByKey(Comparator<K> comp) {
        return sortByKey(comp, true);
    }

    public JavaPairRDD<K, V> sortByKey(Comparator<K> comp, boolean ascending) {
        return sortByKey(comp, ascending, getNumPartitions());
    }

    /** Runs a job at once to sample the keys. Pairs with equal keys keep the order of the input. */
    public JavaPairRDD<K, V> sortByKey(Comparator<K> comp, boolean ascending, int numPartitions) {
        return new JavaPairRDD<>(
                data().sort(new KeyOrder(requireNonNull(comp, "The comparator is null"), ascending), numPartitions));
    }

    @Override
    public Tuple2<K, V> first() {
        return tuples().first();
    }

    public Map<K, Long> countByKey() {
        return mapValues(value -> 1L).reduceByKey(Long::sum).collectAsMap();
    }

    /** Of a key's several values, the last is kept. */
    public Map<K, V> collectAsMap() {
        Map<K, V> map = new HashMap<>();
        collect().forEach(pair -> map.put(pair._1(), pair._2()));
        return map;
    }
}
