package org.apache.spark.rdd;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.coordination.AsyncAction;
import dev.quickmatch.driver.operations.Actions;
import dev.quickmatch.driver.operations.ByKey;
import dev.quickmatch.driver.operations.Counting;
import dev.quickmatch.driver.operations.Estimates;
import dev.quickmatch.driver.operations.Partitions;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Reductions;
import dev.quickmatch.driver.operations.Sampling;
import dev.quickmatch.driver.operations.Saves;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.spark.Partitioner;
import org.apache.spark.Partitioner$;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The operations of any RDD, on Java's functions and collections. {@code JavaRDDLike} describes each. */
@Internal
public final class RecordFunctions<T extends @Nullable Object> {
    private final RDD<T> rdd;
    private final RddHandle records;

    public RecordFunctions(RDD<T> rdd) {
        this.rdd = rdd;
        this.records = rdd.engineRdd();
    }

    static RddHandle[] handlesOf(RDD<?>... rdds) {
        return Arrays.stream(rdds).map(RDD::engineRdd).toArray(RddHandle[]::new);
    }

    private <U extends @Nullable Object> RDD<U> wrap(RddHandle derived, Class<?> recordClass) {
        return EngineRDD.apply(rdd.context(), derived, recordClass);
    }

    private RDD<T> like(RddHandle derived) {
        return EngineRDD.like(rdd, derived);
    }

    /** The same RDD, whose actions give arrays of this class. */
    public <U extends @Nullable Object> RDD<U> withRecordClass(Class<?> recordClass) {
        return EngineRDD.view(rdd.context(), records, recordClass);
    }

    /** {@code keepsKeys} keeps the partitioner. */
    public <U extends @Nullable Object> RDD<U> transform(Op op, boolean keepsKeys) {
        RddHandle derived = records.then(op, keepsKeys);
        if (op instanceof Op.Filter) {
            return wrap(derived, rdd.recordClass());
        }
        boolean pairs = op instanceof Op.MapToPair
                || op instanceof Op.FlatMapToPair
                || op instanceof Op.MapValues
                || op instanceof Op.FlatMapValues;
        return wrap(derived, pairs ? Tuple2.class : Object.class);
    }

    public RDD<T> distinct(int partitions) {
        return like(records.distinct(partitions));
    }

    public RDD<T> coalesce(int partitions, boolean shuffle) {
        return like(Partitions.coalesce(records, partitions, shuffle));
    }

    public RDD<T> intersection(RDD<T> other) {
        return like(ByKey.intersectRecords(records, other.engineRdd(), null));
    }

    public RDD<T> subtract(RDD<T> other, Partitioner partitioner) {
        return like(ByKey.subtractRecords(records, other.engineRdd(), partitioner));
    }

    public List<RDD<T>> split(double[] weights, long seed) {
        return Sampling.split(records, weights, seed).stream().map(this::like).toList();
    }

    public <U extends @Nullable Object> RDD<Tuple2<T, U>> cartesian(RDD<U> other) {
        return wrap(records.cartesian(other.engineRdd()), Tuple2.class);
    }

    public <U extends @Nullable Object> RDD<Tuple2<T, U>> zip(RDD<U> other) {
        return wrap(Partitions.zip(records, other.engineRdd()), Tuple2.class);
    }

    public <V extends @Nullable Object> RDD<V> zipPartitions(RDD<?> other, Op.ZipPartitions op) {
        return wrap(records.zipPartitions(op, false, other.engineRdd()), Object.class);
    }

    public RDD<Tuple2<T, Long>> zipWithIndex() {
        return wrap(Partitions.zipWithIndex(records), Tuple2.class);
    }

    public RDD<Tuple2<T, Long>> zipWithUniqueId() {
        return wrap(Partitions.zipWithUniqueId(records), Tuple2.class);
    }

    public RDD<List<T>> partitionLists() {
        return wrap(Partitions.glom(records), Object.class);
    }

    public RDD<String> pipe(
            List<String> command, Map<String, String> environment, boolean ownFolder, int bufferBytes, String charset) {
        return wrap(Partitions.pipe(records, command, environment, ownFolder, bufferBytes, charset), String.class);
    }

    /** The partitioner of a shuffle of this and the others that names none. */
    public Partitioner defaultPartitioner(RDD<?>... others) {
        return Partitioner$.MODULE$.of(records.defaultPartitioner(handlesOf(others)));
    }

    /** The partitioner of a subtraction that names none. */
    public Partitioner ownPartitioner() {
        return Partitioner$.MODULE$.ownPartitioner(rdd);
    }

    public List<T> collectList() {
        return Actions.collect(records);
    }

    public List<T> takeList(int num) {
        return Actions.take(records, num);
    }

    public List<List<T>> collectPartitions(int[] partitions) {
        return Actions.collectPartitions(records, partitions);
    }

    public Iterator<T> localIterator() {
        return Actions.iterate(records);
    }

    public List<T> sampleList(boolean withReplacement, int num, long seed) {
        return Sampling.take(records, withReplacement, num, seed);
    }

    public List<T> least(int num, KeyOrder order) {
        return Reductions.least(records, num, order);
    }

    public @Nullable Object max(Comparator<@Nullable Object> comparator) {
        return Reductions.max(records, comparator);
    }

    public @Nullable Object min(Comparator<@Nullable Object> comparator) {
        return Reductions.min(records, comparator);
    }

    public @Nullable Object reduce(Function2<@Nullable Object, @Nullable Object, ?> function) {
        return Actions.reduce(records, function);
    }

    public @Nullable Object aggregate(
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge) {
        return Actions.aggregate(records, zero, add, merge);
    }

    public @Nullable Object treeReduce(Function2<@Nullable Object, @Nullable Object, ?> function, int depth) {
        return Reductions.treeReduce(records, function, depth);
    }

    public @Nullable Object treeAggregate(
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge,
            int depth,
            boolean endOnExecutor) {
        return Reductions.treeAggregate(records, zero, add, merge, depth, endOnExecutor);
    }

    public void foreach(VoidFunction<@Nullable Object> action) {
        Actions.foreach(records, action);
    }

    public void foreachPartition(VoidFunction<Iterator<@Nullable Object>> action) {
        Actions.foreachPartition(records, action);
    }

    public Map<T, Long> countByValue() {
        return Counting.byValue(records);
    }

    public long countApproxDistinct(double deviation) {
        return Counting.approxDistinct(records, deviation);
    }

    public PartialResult<BoundedDouble> countApprox(long timeoutMillis, double confidence) {
        return PartialResults.ofNumber(Estimates.count(records, timeoutMillis, confidence));
    }

    public PartialResult<Map<T, BoundedDouble>> countByValueApprox(long timeoutMillis, double confidence) {
        return PartialResults.ofMap(Estimates.<T>countByValue(records, timeoutMillis, confidence));
    }

    public void startAsync(AsyncAction<?> action) {
        Actions.startAsync(records, action);
    }

    public void saveAsTextFile(String path, Class<? extends CompressionCodec> codec) {
        Saves.text(records, path, codec.getName());
    }
}
