package org.apache.spark.api.java;

import static org.apache.spark.api.java.Untyped.records;

import dev.quickmatch.driver.operations.Joins;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.rdd.RDD;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple4;
import scala.reflect.ClassTag;

/** A resilient distributed dataset of keys with values. */
public class JavaPairRDD<K extends @Nullable Object, V extends @Nullable Object> extends HadoopSaving<K, V> {
    private static final long serialVersionUID = 1L;

    private @Nullable ClassTag<K> keyTag;
    private @Nullable ClassTag<V> valueTag;

    JavaPairRDD(RDD<Tuple2<K, V>> rdd) {
        super(rdd);
    }

    public static <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> fromJavaRDD(
            JavaRDD<Tuple2<K, V>> rdd) {
        return new JavaPairRDD<>(rdd.rdd());
    }

    public JavaPairRDD(RDD<Tuple2<K, V>> rdd, ClassTag<K> kClassTag, ClassTag<V> vClassTag) {
        this(rdd);
        keyTag = kClassTag;
        valueTag = vClassTag;
    }

    public static <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> fromRDD(
            RDD<Tuple2<K, V>> rdd, ClassTag<K> kClassTag, ClassTag<V> vClassTag) {
        return new JavaPairRDD<>(rdd, kClassTag, vClassTag);
    }

    public static <K extends @Nullable Object, V extends @Nullable Object> RDD<Tuple2<K, V>> toRDD(
            JavaPairRDD<K, V> rdd) {
        return rdd.rdd();
    }

    @Override
    public JavaPairRDD<K, V> wrapRDD(RDD<Tuple2<K, V>> rdd) {
        return new JavaPairRDD<>(rdd);
    }

    public ClassTag<K> kClassTag() {
        return keyTag != null ? keyTag : Untyped.classTag(Object.class);
    }

    public ClassTag<V> vClassTag() {
        return valueTag != null ? valueTag : Untyped.classTag(Object.class);
    }

    private JavaRDD<Tuple2<K, V>> tuples() {
        return new JavaRDD<>(rdd());
    }

    public JavaPairRDD<K, V> cache() {
        rdd().cache();
        return this;
    }

    public JavaPairRDD<K, V> unpersist() {
        return unpersist(false);
    }

    public JavaPairRDD<K, V> unpersist(boolean blocking) {
        rdd().unpersist(blocking);
        return this;
    }

    public JavaPairRDD<K, V> setName(String name) {
        rdd().setName(name);
        return this;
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

    public JavaPairRDD<K, V> persist(StorageLevel newLevel) {
        rdd().persist(newLevel);
        return this;
    }

    /** As in Spark 1.x, the same as {@link #cache}. */
    public JavaPairRDD<K, V> persist() {
        return cache();
    }

    public JavaPairRDD<K, V> coalesce(int numPartitions) {
        return coalesce(numPartitions, false);
    }

    /** Without a shuffle it can only lower the number of partitions. */
    public JavaPairRDD<K, V> coalesce(int numPartitions, boolean shuffle) {
        return new JavaPairRDD<>(records(rdd()).coalesce(numPartitions, shuffle));
    }

    /** Deals the records evenly, through a shuffle. */
    public JavaPairRDD<K, V> repartition(int numPartitions) {
        return coalesce(numPartitions, true);
    }

    public JavaPairRDD<K, V> sample(boolean withReplacement, double fraction) {
        return sample(withReplacement, fraction, Defaults.seed());
    }

    public JavaPairRDD<K, V> sample(boolean withReplacement, double fraction, long seed) {
        return new JavaPairRDD<>(rdd().sample(withReplacement, fraction, seed));
    }

    /** The distinct records that both have. */
    public JavaPairRDD<K, V> intersection(JavaPairRDD<K, V> other) {
        return new JavaPairRDD<>(records(rdd()).intersection(other.rdd()));
    }

    public JavaPairRDD<K, V> subtract(JavaPairRDD<K, V> other) {
        return subtract(other, records(rdd()).ownPartitioner());
    }

    public JavaPairRDD<K, V> subtract(JavaPairRDD<K, V> other, int numPartitions) {
        return subtract(other, new HashPartitioner(numPartitions));
    }

    /** The records that the other lacks, with their duplicates. */
    public JavaPairRDD<K, V> subtract(JavaPairRDD<K, V> other, Partitioner p) {
        return new JavaPairRDD<>(records(rdd()).subtract(other.rdd(), p));
    }

    public JavaPairRDD<K, V> sampleByKey(boolean withReplacement, Map<K, Double> fractions) {
        return sampleByKey(withReplacement, fractions, Defaults.seed());
    }

    /** Every key must have a fraction. */
    public JavaPairRDD<K, V> sampleByKey(boolean withReplacement, Map<K, Double> fractions, long seed) {
        return new JavaPairRDD<>(pairs().sampleByKey(withReplacement, fractions, seed));
    }

    public JavaPairRDD<K, V> sampleByKeyExact(boolean withReplacement, Map<K, Double> fractions) {
        return sampleByKeyExact(withReplacement, fractions, Defaults.seed());
    }

    /** Exactly the fraction of each key's pairs, rounded up. Runs a job at once to count them. */
    public JavaPairRDD<K, V> sampleByKeyExact(boolean withReplacement, Map<K, Double> fractions, long seed) {
        return new JavaPairRDD<>(pairs().sampleByKeyExact(withReplacement, fractions, seed));
    }

    public JavaRDD<K> keys() {
        return tagged(map(Tuple2::_1), keyTag);
    }

    public JavaRDD<V> values() {
        return tagged(map(Tuple2::_2), valueTag);
    }

    /** Scala code that takes the result's {@code rdd()} expects arrays of the tag's class. */
    private static <T extends @Nullable Object> JavaRDD<T> tagged(JavaRDD<T> rdd, @Nullable ClassTag<T> tag) {
        return tag == null ? rdd : new JavaRDD<>(Untyped.records(rdd.rdd()).<T>withRecordClass(tag.runtimeClass()));
    }

    public <U extends @Nullable Object> JavaPairRDD<K, U> mapValues(Function<V, U> f) {
        return new JavaPairRDD<>(records(rdd()).transform(new Op.MapValues(Untyped.function(f)), true));
    }

    public <U extends @Nullable Object> JavaPairRDD<K, U> flatMapValues(FlatMapFunction<V, U> f) {
        return new JavaPairRDD<>(records(rdd()).transform(new Op.FlatMapValues(Untyped.function(f)), true));
    }

    public JavaPairRDD<K, V> partitionBy(Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().partitionBy(partitioner));
    }

    public JavaPairRDD<K, V> reduceByKey(Function2<V, V, V> func) {
        return reduceByKey(records(rdd()).defaultPartitioner(), func);
    }

    public JavaPairRDD<K, V> reduceByKey(Function2<V, V, V> func, int numPartitions) {
        return reduceByKey(new HashPartitioner(numPartitions), func);
    }

    public JavaPairRDD<K, V> reduceByKey(Partitioner partitioner, Function2<V, V, V> func) {
        return new JavaPairRDD<>(pairs().reduceByKey(Untyped.function(func), partitioner));
    }

    public <C extends @Nullable Object> JavaPairRDD<K, C> combineByKey(
            Function<V, C> createCombiner, Function2<C, V, C> mergeValue, Function2<C, C, C> mergeCombiners) {
        return combineByKey(
                createCombiner, mergeValue, mergeCombiners, records(rdd()).defaultPartitioner());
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
        return combineByKey(createCombiner, mergeValue, mergeCombiners, partitioner, true, null);
    }

    /** The serializer is not needed. */
    public <C extends @Nullable Object> JavaPairRDD<K, C> combineByKey(
            Function<V, C> createCombiner,
            Function2<C, V, C> mergeValue,
            Function2<C, C, C> mergeCombiners,
            Partitioner partitioner,
            boolean mapSideCombine,
            @Nullable Serializer serializer) {
        Op.Combine combine = new Op.Combine(
                Untyped.function(createCombiner), Untyped.function(mergeValue), Untyped.function(mergeCombiners));
        return new JavaPairRDD<>(pairs().combineByKey(combine, partitioner, mapSideCombine));
    }

    public <U extends @Nullable Object> JavaPairRDD<K, U> aggregateByKey(
            U zeroValue, Function2<U, V, U> seqFunc, Function2<U, U, U> combFunc) {
        return aggregateByKey(zeroValue, records(rdd()).defaultPartitioner(), seqFunc, combFunc);
    }

    public <U extends @Nullable Object> JavaPairRDD<K, U> aggregateByKey(
            U zeroValue, int numPartitions, Function2<U, V, U> seqFunc, Function2<U, U, U> combFunc) {
        return aggregateByKey(zeroValue, new HashPartitioner(numPartitions), seqFunc, combFunc);
    }

    /** Each key of each partition starts from its own copy of the zero value. */
    public <U extends @Nullable Object> JavaPairRDD<K, U> aggregateByKey(
            U zeroValue, Partitioner partitioner, Function2<U, V, U> seqFunc, Function2<U, U, U> combFunc) {
        return new JavaPairRDD<>(
                pairs().aggregateByKey(zeroValue, Untyped.function(seqFunc), Untyped.function(combFunc), partitioner));
    }

    public JavaPairRDD<K, V> foldByKey(V zeroValue, Function2<V, V, V> func) {
        return aggregateByKey(zeroValue, func, func);
    }

    public JavaPairRDD<K, V> foldByKey(V zeroValue, int numPartitions, Function2<V, V, V> func) {
        return aggregateByKey(zeroValue, numPartitions, func, func);
    }

    public JavaPairRDD<K, V> foldByKey(V zeroValue, Partitioner partitioner, Function2<V, V, V> func) {
        return aggregateByKey(zeroValue, partitioner, func, func);
    }

    public JavaPairRDD<K, Long> countApproxDistinctByKey(double relativeSD) {
        return countApproxDistinctByKey(relativeSD, records(rdd()).defaultPartitioner());
    }

    public JavaPairRDD<K, Long> countApproxDistinctByKey(double relativeSD, int numPartitions) {
        return countApproxDistinctByKey(relativeSD, new HashPartitioner(numPartitions));
    }

    /** Estimates the number of each key's distinct values, with this relative standard deviation. */
    public JavaPairRDD<K, Long> countApproxDistinctByKey(double relativeSD, Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().countApproxDistinctByKey(relativeSD, partitioner));
    }

    public JavaPairRDD<K, Iterable<V>> groupByKey() {
        return groupByKey(records(rdd()).defaultPartitioner());
    }

    public JavaPairRDD<K, Iterable<V>> groupByKey(int numPartitions) {
        return groupByKey(new HashPartitioner(numPartitions));
    }

    /** A key's values keep the order of the input. They may exceed the heap. */
    public JavaPairRDD<K, Iterable<V>> groupByKey(Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().group(partitioner));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other) {
        return join(other, records(rdd()).defaultPartitioner(other.rdd()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other, int numPartitions) {
        return join(other, new HashPartitioner(numPartitions));
    }

    /** It is quickest when {@code other} is the smaller side. */
    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, W>> join(
            JavaPairRDD<K, W> other, Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().join(other.rdd(), partitioner));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, Optional<W>>> leftOuterJoin(JavaPairRDD<K, W> other) {
        return leftOuterJoin(other, records(rdd()).defaultPartitioner(other.rdd()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, Optional<W>>> leftOuterJoin(
            JavaPairRDD<K, W> other, int numPartitions) {
        return leftOuterJoin(other, new HashPartitioner(numPartitions));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<V, Optional<W>>> leftOuterJoin(
            JavaPairRDD<K, W> other, Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().outerJoin(other.rdd(), partitioner, Joins.Outer.LEFT, JavaOptionals.INSTANCE));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Optional<V>, W>> rightOuterJoin(JavaPairRDD<K, W> other) {
        return rightOuterJoin(other, records(rdd()).defaultPartitioner(other.rdd()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Optional<V>, W>> rightOuterJoin(
            JavaPairRDD<K, W> other, int numPartitions) {
        return rightOuterJoin(other, new HashPartitioner(numPartitions));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Optional<V>, W>> rightOuterJoin(
            JavaPairRDD<K, W> other, Partitioner partitioner) {
        return new JavaPairRDD<>(
                pairs().outerJoin(other.rdd(), partitioner, Joins.Outer.RIGHT, JavaOptionals.INSTANCE));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Optional<V>, Optional<W>>> fullOuterJoin(
            JavaPairRDD<K, W> other) {
        return fullOuterJoin(other, records(rdd()).defaultPartitioner(other.rdd()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Optional<V>, Optional<W>>> fullOuterJoin(
            JavaPairRDD<K, W> other, int numPartitions) {
        return fullOuterJoin(other, new HashPartitioner(numPartitions));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Optional<V>, Optional<W>>> fullOuterJoin(
            JavaPairRDD<K, W> other, Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().outerJoin(other.rdd(), partitioner, Joins.Outer.FULL, JavaOptionals.INSTANCE));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> groupWith(
            JavaPairRDD<K, W> other) {
        return cogroup(other);
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> cogroup(
            JavaPairRDD<K, W> other) {
        return cogroup(other, records(rdd()).defaultPartitioner(other.rdd()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> cogroup(
            JavaPairRDD<K, W> other, int numPartitions) {
        return cogroup(other, new HashPartitioner(numPartitions));
    }

    /** Each key of either, with its values in each. They keep their order, and may exceed the heap. */
    public <W extends @Nullable Object> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> cogroup(
            JavaPairRDD<K, W> other, Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().group(partitioner, other.rdd()));
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object>
            JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> groupWith(
                    JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2) {
        return cogroup(other1, other2);
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object>
            JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> cogroup(
                    JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2) {
        return cogroup(other1, other2, records(rdd()).defaultPartitioner(other1.rdd(), other2.rdd()));
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object>
            JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> cogroup(
                    JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, int numPartitions) {
        return cogroup(other1, other2, new HashPartitioner(numPartitions));
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object>
            JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> cogroup(
                    JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().group(partitioner, other1.rdd(), other2.rdd()));
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object, W3 extends @Nullable Object>
            JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> groupWith(
                    JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, JavaPairRDD<K, W3> other3) {
        return cogroup(other1, other2, other3);
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object, W3 extends @Nullable Object>
            JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> cogroup(
                    JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, JavaPairRDD<K, W3> other3) {
        return cogroup(
                other1, other2, other3, records(rdd()).defaultPartitioner(other1.rdd(), other2.rdd(), other3.rdd()));
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object, W3 extends @Nullable Object>
            JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> cogroup(
                    JavaPairRDD<K, W1> other1,
                    JavaPairRDD<K, W2> other2,
                    JavaPairRDD<K, W3> other3,
                    int numPartitions) {
        return cogroup(other1, other2, other3, new HashPartitioner(numPartitions));
    }

    public <W1 extends @Nullable Object, W2 extends @Nullable Object, W3 extends @Nullable Object>
            JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> cogroup(
                    JavaPairRDD<K, W1> other1,
                    JavaPairRDD<K, W2> other2,
                    JavaPairRDD<K, W3> other3,
                    Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().group(partitioner, other1.rdd(), other2.rdd(), other3.rdd()));
    }

    public <W extends @Nullable Object> JavaPairRDD<K, V> subtractByKey(JavaPairRDD<K, W> other) {
        return subtractByKey(other, records(rdd()).ownPartitioner());
    }

    public <W extends @Nullable Object> JavaPairRDD<K, V> subtractByKey(JavaPairRDD<K, W> other, int numPartitions) {
        return subtractByKey(other, new HashPartitioner(numPartitions));
    }

    /** The pairs whose key the other lacks. */
    public <W extends @Nullable Object> JavaPairRDD<K, V> subtractByKey(JavaPairRDD<K, W> other, Partitioner p) {
        return new JavaPairRDD<>(pairs().subtractByKey(other.rdd(), p));
    }

    public JavaPairRDD<K, V> repartitionAndSortWithinPartitions(Partitioner partitioner) {
        return new JavaPairRDD<>(pairs().sortWithinPartitions(partitioner, new KeyOrder(null, true)));
    }

    public JavaPairRDD<K, V> repartitionAndSortWithinPartitions(Partitioner partitioner, Comparator<K> comp) {
        return new JavaPairRDD<>(pairs().sortWithinPartitions(partitioner, Untyped.order(comp, true)));
    }

    public JavaPairRDD<K, V> filterByRange(K lower, K upper) {
        return new JavaPairRDD<>(pairs().filterByRange(new KeyOrder(null, true), lower, upper));
    }

    /** Both bounds are included. Of an RDD that is sorted in this order, only the partitions in the range remain. */
    public JavaPairRDD<K, V> filterByRange(Comparator<K> comp, K lower, K upper) {
        return new JavaPairRDD<>(pairs().filterByRange(Untyped.order(comp, true), lower, upper));
    }

    public JavaPairRDD<K, V> sortByKey() {
        return sortByKey(true);
    }

    public JavaPairRDD<K, V> sortByKey(boolean ascending) {
        return sortByKey(ascending, getNumPartitions());
    }

    public JavaPairRDD<K, V> sortByKey(boolean ascending, int numPartitions) {
        return new JavaPairRDD<>(pairs().sortByKey(new KeyOrder(null, ascending), numPartitions));
    }

    public JavaPairRDD<K, V> sortByKey(Comparator<K> comp) {
        return sortByKey(comp, true);
    }

    public JavaPairRDD<K, V> sortByKey(Comparator<K> comp, boolean ascending) {
        return sortByKey(comp, ascending, getNumPartitions());
    }

    /** Runs a job at once to sample the keys. Pairs with equal keys keep the order of the input. */
    public JavaPairRDD<K, V> sortByKey(Comparator<K> comp, boolean ascending, int numPartitions) {
        return new JavaPairRDD<>(pairs().sortByKey(Untyped.order(comp, ascending), numPartitions));
    }

    @Override
    public Tuple2<K, V> first() {
        return rdd().first();
    }

    public Map<K, Long> countByKey() {
        return pairs().countByKey();
    }

    /** Of a key's several values, the last is kept. */
    public Map<K, V> collectAsMap() {
        return pairs().collectAsMap();
    }

    public Map<K, V> reduceByKeyLocally(Function2<V, V, V> func) {
        return reduceByKey(func).collectAsMap();
    }

    public PartialResult<Map<K, BoundedDouble>> countByKeyApprox(long timeout) {
        return keys().countByValueApprox(timeout);
    }

    public PartialResult<Map<K, BoundedDouble>> countByKeyApprox(long timeout, double confidence) {
        return keys().countByValueApprox(timeout, confidence);
    }

    /** The default argument, for jars that Scala compiled. */
    public double countByKeyApprox$default$2() {
        return Defaults.CONFIDENCE;
    }

    /** The key's values. If a partitioner has placed the pairs, only one partition is read. */
    public List<V> lookup(K key) {
        return pairs().lookup(key);
    }
}
