package org.apache.spark.api.java;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.api.java.Untyped.records;

import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.DoubleFlatMapFunction;
import org.apache.spark.api.java.function.DoubleFunction;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.FlatMapFunction2;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.PairFlatMapFunction;
import org.apache.spark.api.java.function.PairFunction;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag;

/** What every kind of RDD can do. Transformations only extend the lineage; actions run a job. */
public interface JavaRDDLike<T extends @Nullable Object, This extends JavaRDDLike<T, This>> extends Serializable {

    RDD<T> rdd();

    This wrapRDD(RDD<T> rdd);

    default ClassTag<T> classTag() {
        return rdd().elementClassTag();
    }

    /** The default argument, for jars that Scala compiled. */
    default boolean mapPartitionsWithIndex$default$2() {
        return false;
    }

    default SparkContext context() {
        return rdd().context();
    }

    default List<Partition> partitions() {
        return List.of(rdd().partitions());
    }

    default StorageLevel getStorageLevel() {
        return rdd().getStorageLevel();
    }

    /**
     * The next job that needs the RDD first saves it in the context's checkpoint folder, and its lineage is dropped.
     */
    default void checkpoint() {
        rdd().checkpoint();
    }

    default boolean isCheckpointed() {
        return rdd().isCheckpointed();
    }

    default Optional<String> getCheckpointFile() {
        return Untyped.optional(rdd().getCheckpointFile());
    }

    /** Its lineage, a line for each RDD. */
    default String toDebugString() {
        return rdd().toDebugString();
    }

    /** The records of one partition, for a subclass of {@code RDD}. On the driver it runs a job. */
    default Iterator<T> iterator(Partition split, @Nullable TaskContext taskContext) {
        return rdd().javaIterator(split, taskContext);
    }

    default int id() {
        return rdd().id();
    }

    default @Nullable String name() {
        return rdd().name();
    }

    default int getNumPartitions() {
        return rdd().getNumPartitions();
    }

    default Optional<Partitioner> partitioner() {
        return Untyped.optional(rdd().partitioner());
    }

    default <R extends @Nullable Object> JavaRDD<R> map(Function<T, R> f) {
        return new JavaRDD<>(records(rdd()).transform(new Op.MapRecords(Untyped.function(f)), false));
    }

    default <K2 extends @Nullable Object, V2 extends @Nullable Object> JavaPairRDD<K2, V2> mapToPair(
            PairFunction<T, K2, V2> f) {
        return new JavaPairRDD<>(records(rdd()).transform(new Op.MapToPair(Untyped.function(f)), false));
    }

    default <U extends @Nullable Object> JavaRDD<U> flatMap(FlatMapFunction<T, U> f) {
        return new JavaRDD<>(records(rdd()).transform(new Op.FlatMap(Untyped.function(f)), false));
    }

    default <K2 extends @Nullable Object, V2 extends @Nullable Object> JavaPairRDD<K2, V2> flatMapToPair(
            PairFlatMapFunction<T, K2, V2> f) {
        return new JavaPairRDD<>(records(rdd()).transform(new Op.FlatMapToPair(Untyped.function(f)), false));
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
        return new JavaRDD<>(
                records(rdd()).transform(new Op.MapPartitions(Untyped.function(f)), preservesPartitioning));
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

    default <R extends @Nullable Object> JavaDoubleRDD mapToDouble(DoubleFunction<T> f) {
        return new JavaDoubleRDD(records(rdd()).transform(new Op.MapToDouble(Untyped.function(f)), false));
    }

    default JavaDoubleRDD flatMapToDouble(DoubleFlatMapFunction<T> f) {
        return new JavaDoubleRDD(Untyped.cast(flatMap(f::call).rdd()));
    }

    default JavaDoubleRDD mapPartitionsToDouble(DoubleFlatMapFunction<Iterator<T>> f) {
        return new JavaDoubleRDD(Untyped.cast(mapPartitions(f::call).rdd()));
    }

    /** Numbers have no keys, so there is no partitioning to preserve. */
    default JavaDoubleRDD mapPartitionsToDouble(DoubleFlatMapFunction<Iterator<T>> f, boolean preservesPartitioning) {
        return mapPartitionsToDouble(f);
    }

    /** Every record with every record of the other. A task computes its partition of the other once. */
    default <U extends @Nullable Object> JavaPairRDD<T, U> cartesian(JavaRDDLike<U, ?> other) {
        return new JavaPairRDD<>(records(rdd()).cartesian(other.rdd()));
    }

    /** Pairs records by position. Both must have equally many partitions, and equally many records in each. */
    default <U extends @Nullable Object> JavaPairRDD<T, U> zip(JavaRDDLike<U, ?> other) {
        return new JavaPairRDD<>(records(rdd()).zip(other.rdd()));
    }

    default <U extends @Nullable Object, V extends @Nullable Object> JavaRDD<V> zipPartitions(
            JavaRDDLike<U, ?> other, FlatMapFunction2<Iterator<T>, Iterator<U>, V> f) {
        return new JavaRDD<>(records(rdd())
                .zipPartitions(
                        other.rdd(),
                        new Op.ZipPartitions(
                                (index, sides) -> f.call(Untyped.cast(sides.get(0)), Untyped.cast(sides.get(1))))));
    }

    /** Numbers the records from 0. The first job that needs them counts the partitions first. */
    default JavaPairRDD<T, Long> zipWithIndex() {
        return new JavaPairRDD<>(records(rdd()).zipWithIndex());
    }

    /** Record k of partition i among n gets k * n + i. That needs no counting. */
    default JavaPairRDD<T, Long> zipWithUniqueId() {
        return new JavaPairRDD<>(records(rdd()).zipWithUniqueId());
    }

    /** The command is split at white space. Quotes mean nothing. */
    default JavaRDD<String> pipe(String command) {
        return pipe(List.of(command.strip().split("\\s+", -1)));
    }

    default JavaRDD<String> pipe(List<String> command) {
        return pipe(command, Map.of());
    }

    default JavaRDD<String> pipe(List<String> command, Map<String, String> env) {
        return pipe(command, env, false, Defaults.PIPE_BUFFER_BYTES);
    }

    default JavaRDD<String> pipe(
            List<String> command, Map<String, String> env, boolean separateWorkingDir, int bufferSize) {
        return pipe(command, env, separateWorkingDir, bufferSize, UTF_8.name());
    }

    /** Starts a process for each partition, gives it a line for each record, and returns the lines that it prints. */
    default JavaRDD<String> pipe(
            List<String> command,
            Map<String, String> env,
            boolean separateWorkingDir,
            int bufferSize,
            String encoding) {
        return new JavaRDD<>(records(rdd()).pipe(command, env, separateWorkingDir, bufferSize, encoding));
    }

    /** Turns each partition into one list. */
    default JavaRDD<List<T>> glom() {
        return new JavaRDD<>(records(rdd()).partitionLists());
    }

    default <U extends @Nullable Object> JavaPairRDD<U, T> keyBy(Function<T, U> f) {
        return mapToPair(record -> new Tuple2<>(f.call(record), record));
    }

    default <U extends @Nullable Object> JavaPairRDD<U, Iterable<T>> groupBy(Function<T, U> f) {
        return keyBy(f).groupByKey(records(rdd()).defaultPartitioner());
    }

    default <U extends @Nullable Object> JavaPairRDD<U, Iterable<T>> groupBy(Function<T, U> f, int numPartitions) {
        return keyBy(f).groupByKey(numPartitions);
    }

    default long count() {
        return rdd().count();
    }

    default Map<T, Long> countByValue() {
        return records(rdd()).countByValue();
    }

    default List<T> collect() {
        return records(rdd()).collectList();
    }

    /** Starts with one partition and widens from there. Of each it computes at most {@code num} records. */
    default List<T> take(int num) {
        return records(rdd()).takeList(num);
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    default T first() {
        return rdd().first();
    }

    default boolean isEmpty() {
        return rdd().isEmpty();
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    default T reduce(Function2<T, T, T> f) {
        return Untyped.cast(records(rdd()).reduce(Untyped.function(f)));
    }

    default T fold(T zeroValue, Function2<T, T, T> f) {
        return aggregate(zeroValue, f, f);
    }

    /** Each partition starts from a copy of the zero value, and so does the merge of their results. */
    default <U extends @Nullable Object> U aggregate(U zeroValue, Function2<U, T, U> seqOp, Function2<U, U, U> combOp) {
        return Untyped.cast(records(rdd()).aggregate(zeroValue, Untyped.function(seqOp), Untyped.function(combOp)));
    }

    default void foreach(VoidFunction<T> f) {
        records(rdd()).foreach(Untyped.function(f));
    }

    default void foreachPartition(VoidFunction<Iterator<T>> f) {
        records(rdd()).foreachPartition(Untyped.function(f));
    }

    default List<T>[] collectPartitions(int[] partitionIds) {
        return Untyped.cast(records(rdd()).collectPartitions(partitionIds).toArray(List<?>[]::new));
    }

    /** Runs a job for each partition in turn, so the driver holds one at a time. */
    default Iterator<T> toLocalIterator() {
        return records(rdd()).localIterator();
    }

    default List<T> takeSample(boolean withReplacement, int num) {
        return takeSample(withReplacement, num, Defaults.seed());
    }

    /** Exactly {@code num} records in random order, or without replacement all if there are fewer. */
    default List<T> takeSample(boolean withReplacement, int num, long seed) {
        return records(rdd()).sampleList(withReplacement, num, seed);
    }

    default List<T> takeOrdered(int num) {
        return records(rdd()).least(num, new KeyOrder(null, true));
    }

    /** The least records, rising. */
    default List<T> takeOrdered(int num, Comparator<T> comp) {
        return records(rdd()).least(num, Untyped.order(comp, true));
    }

    default List<T> top(int num) {
        return records(rdd()).least(num, new KeyOrder(null, false));
    }

    /** The greatest records, falling. */
    default List<T> top(int num, Comparator<T> comp) {
        return records(rdd()).least(num, Untyped.order(comp, false));
    }

    /** The first of the greatest records. */
    default T max(Comparator<T> comp) {
        return Untyped.cast(records(rdd()).max(Untyped.cast(comp)));
    }

    /** The first of the least records. */
    default T min(Comparator<T> comp) {
        return Untyped.cast(records(rdd()).min(Untyped.cast(comp)));
    }

    default T treeReduce(Function2<T, T, T> f) {
        return treeReduce(f, 2);
    }

    /** As {@link #reduce}, but executors merge most of the partitions' results. */
    default T treeReduce(Function2<T, T, T> f, int depth) {
        return Untyped.cast(records(rdd()).treeReduce(Untyped.function(f), depth));
    }

    default <U extends @Nullable Object> U treeAggregate(
            U zeroValue, Function2<U, T, U> seqOp, Function2<U, U, U> combOp) {
        return treeAggregate(zeroValue, seqOp, combOp, 2);
    }

    default <U extends @Nullable Object> U treeAggregate(
            U zeroValue, Function2<U, T, U> seqOp, Function2<U, U, U> combOp, int depth) {
        return treeAggregate(zeroValue, seqOp, combOp, depth, false);
    }

    /** As {@link #aggregate}, but executors merge most of the partitions' results. */
    default <U extends @Nullable Object> U treeAggregate(
            U zeroValue,
            Function2<U, T, U> seqOp,
            Function2<U, U, U> combOp,
            int depth,
            boolean finalAggregateOnExecutor) {
        return Untyped.cast(records(rdd())
                .treeAggregate(
                        zeroValue, Untyped.function(seqOp), Untyped.function(combOp), depth, finalAggregateOnExecutor));
    }

    default PartialResult<BoundedDouble> countApprox(long timeout) {
        return countApprox(timeout, Defaults.CONFIDENCE);
    }

    /** Estimates the count from the partitions that are done after {@code timeout} milliseconds. */
    default PartialResult<BoundedDouble> countApprox(long timeout, double confidence) {
        return records(rdd()).countApprox(timeout, confidence);
    }

    default PartialResult<Map<T, BoundedDouble>> countByValueApprox(long timeout) {
        return countByValueApprox(timeout, Defaults.CONFIDENCE);
    }

    default PartialResult<Map<T, BoundedDouble>> countByValueApprox(long timeout, double confidence) {
        return records(rdd()).countByValueApprox(timeout, confidence);
    }

    /** Estimates the number of distinct records, with this relative standard deviation. */
    default long countApproxDistinct(double relativeSD) {
        return records(rdd()).countApproxDistinct(relativeSD);
    }

    default JavaFutureAction<Long> countAsync() {
        return new FutureAction<>(rdd(), this::count);
    }

    default JavaFutureAction<List<T>> collectAsync() {
        return new FutureAction<>(rdd(), this::collect);
    }

    default JavaFutureAction<List<T>> takeAsync(int num) {
        return new FutureAction<>(rdd(), () -> take(num));
    }

    default JavaFutureAction<@Nullable Void> foreachAsync(VoidFunction<T> f) {
        return new FutureAction<>(rdd(), () -> {
            foreach(f);
            return null;
        });
    }

    default JavaFutureAction<@Nullable Void> foreachPartitionAsync(VoidFunction<Iterator<T>> f) {
        return new FutureAction<>(rdd(), () -> {
            foreachPartition(f);
            return null;
        });
    }

    /** Writes a sequence file of serialised records for each partition, which {@code objectFile} reads. */
    default void saveAsObjectFile(String path) {
        rdd().saveAsObjectFile(path);
    }

    /** Writes one part file for each partition into a folder that must not exist yet. */
    default void saveAsTextFile(String path) {
        rdd().saveAsTextFile(path);
    }

    default void saveAsTextFile(String path, Class<? extends CompressionCodec> codec) {
        records(rdd()).saveAsTextFile(path, codec);
    }
}
