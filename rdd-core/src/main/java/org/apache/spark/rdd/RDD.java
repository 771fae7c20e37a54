package org.apache.spark.rdd;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.coordination.AsyncAction;
import dev.quickmatch.driver.coordination.Lifecycle;
import dev.quickmatch.driver.operations.Actions;
import dev.quickmatch.driver.operations.ByKey;
import dev.quickmatch.driver.operations.Counting;
import dev.quickmatch.driver.operations.Estimates;
import dev.quickmatch.driver.operations.Partitions;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Reductions;
import dev.quickmatch.driver.operations.Sampling;
import dev.quickmatch.driver.operations.Saves;
import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.storage.CacheLevel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple2;

/**
 * An RDD, as {@code JavaRDD.rdd()} gives it. The Java classes delegate to it, and it delegates to the engine. Programs
 * are offered what Java can call without Scala's functions and class tags.
 */
public class RDD<T extends @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private record Index(int index) implements Partition {}

    /** Both are null in the copy that a task gets if a function captures the RDD. */
    private final transient @Nullable SparkContext context;

    private final transient @Nullable RddHandle handle;

    RDD(SparkContext context, RddHandle handle) {
        this.context = context;
        this.handle = handle;
    }

    final RddHandle handle() {
        if (handle == null) {
            throw Lifecycle.usedInTask();
        }
        return handle;
    }

    /** Another RDD of this context. */
    final <U extends @Nullable Object> RDD<U> wrap(RddHandle derived) {
        return new RDD<>(sparkContext(), derived);
    }

    static RddHandle[] handlesOf(RDD<?>... rdds) {
        return Arrays.stream(rdds).map(RDD::handle).toArray(RddHandle[]::new);
    }

    public JavaRDD<T> toJavaRDD() {
        return new JavaRDD<>(this, null);
    }

    public SparkContext sparkContext() {
        if (context == null) {
            throw Lifecycle.usedInTask();
        }
        return context;
    }

    public SparkContext context() {
        return sparkContext();
    }

    public SparkConf conf() {
        return sparkContext().getConf();
    }

    public int id() {
        return handle().id();
    }

    public @Nullable String name() {
        return handle().attributes().name;
    }

    public RDD<T> setName(@Nullable String name) {
        handle().attributes().name = name;
        return this;
    }

    public final int getNumPartitions() {
        return handle().partitions();
    }

    public final Partition[] partitions() {
        return IntStream.range(0, getNumPartitions()).mapToObj(Index::new).toArray(Partition[]::new);
    }

    public Partition[] getPartitions() {
        return partitions();
    }

    public Option<Partitioner> partitioner() {
        return Option.apply((Partitioner) handle().partitioner());
    }

    public RDD<T> cache() {
        return persist();
    }

    public RDD<T> persist() {
        return persist(StorageLevel.MEMORY_ONLY());
    }

    /** Throws {@link UnsupportedOperationException} if it is persisted at another level. */
    public RDD<T> persist(StorageLevel level) {
        handle().persist(level.level());
        return this;
    }

    /** The memory is free before any later task starts, whether or not it is {@code blocking}. */
    public RDD<T> unpersist(boolean blocking) {
        handle().unpersist();
        return this;
    }

    public StorageLevel getStorageLevel() {
        CacheLevel level = handle().attributes().level;
        return level == null
                ? StorageLevel.NONE()
                : StorageLevel.apply(level.disk(), level.memory(), level.offHeap(), level.objects(), level.replicas());
    }

    /**
     * The next job that needs the RDD first saves it in the context's checkpoint folder, and its lineage is dropped.
     */
    public void checkpoint() {
        handle().checkpoint();
    }

    /** As {@link #checkpoint}, but into the executors' caches. Losing one of them then fails the jobs that need it. */
    public RDD<T> localCheckpoint() {
        handle().localCheckpoint();
        return this;
    }

    public boolean isCheckpointed() {
        return handle().attributes().checkpointed;
    }

    public Option<String> getCheckpointFile() {
        return Option.apply(handle().attributes().checkpointFolder);
    }

    /** Its lineage, a line for each RDD. */
    public String toDebugString() {
        return handle().describeLineage();
    }

    public long count() {
        return Actions.count(handle());
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    @SuppressWarnings({"unchecked", "NullAway"}) // It is one of this RDD's records.
    public T first() {
        return (T) Actions.first(handle());
    }

    public boolean isEmpty() {
        return takeList(1).isEmpty();
    }

    /** Returns an {@code Object[]}. */
    public Object collect() {
        return collectList().toArray();
    }

    /** Returns an {@code Object[]}. */
    public Object take(int num) {
        return takeList(num).toArray();
    }

    public RDD<T> distinct() {
        return distinct(getNumPartitions());
    }

    public RDD<T> union(RDD<T> other) {
        return wrap(RddHandle.union(List.of(handle(), other.handle())));
    }

    public RDD<T> sample(boolean withReplacement, double fraction, long seed) {
        return wrap(Sampling.sample(handle(), withReplacement, fraction, seed));
    }

    public void saveAsTextFile(String path) {
        Saves.text(handle(), path, null);
    }

    public void saveAsObjectFile(String path) {
        Saves.objects(handle(), path);
    }

    // The rest serves the Java classes, which describe each operation.

    /** A language brings the op that calls its own kind of function. {@code keepsKeys} keeps the partitioner. */
    @Internal
    public <U extends @Nullable Object> RDD<U> transform(Op op, boolean keepsKeys) {
        return wrap(handle().then(op, keepsKeys));
    }

    @Internal
    public RDD<T> distinct(int partitions) {
        return wrap(handle().distinct(partitions));
    }

    @Internal
    public RDD<T> coalesce(int partitions, boolean shuffle) {
        return wrap(Partitions.coalesce(handle(), partitions, shuffle));
    }

    @Internal
    public RDD<T> intersection(RDD<T> other) {
        return wrap(ByKey.intersectRecords(handle(), other.handle()));
    }

    @Internal
    public RDD<T> subtract(RDD<T> other, Partitioner partitioner) {
        return wrap(ByKey.subtractRecords(handle(), other.handle(), partitioner));
    }

    @Internal
    public List<RDD<T>> split(double[] weights, long seed) {
        return Sampling.split(handle(), weights, seed).stream()
                .map(this::<T>wrap)
                .toList();
    }

    @Internal
    public <U extends @Nullable Object> RDD<Tuple2<T, U>> cartesian(RDD<U> other) {
        return wrap(handle().cartesian(other.handle()));
    }

    @Internal
    public <U extends @Nullable Object> RDD<Tuple2<T, U>> zip(RDD<U> other) {
        return wrap(Partitions.zip(handle(), other.handle()));
    }

    @Internal
    public <V extends @Nullable Object> RDD<V> zipPartitions(RDD<?> other, Op.ZipPartitions op) {
        return wrap(handle().zipPartitions(other.handle(), op));
    }

    @Internal
    public RDD<Tuple2<T, Long>> zipWithIndex() {
        return wrap(Partitions.zipWithIndex(handle()));
    }

    @Internal
    public RDD<Tuple2<T, Long>> zipWithUniqueId() {
        return wrap(Partitions.zipWithUniqueId(handle()));
    }

    @Internal
    public RDD<List<T>> partitionLists() {
        return wrap(Partitions.glom(handle()));
    }

    @Internal
    public RDD<String> pipe(
            List<String> command, Map<String, String> environment, boolean ownFolder, int bufferBytes, String charset) {
        return wrap(Partitions.pipe(handle(), command, environment, ownFolder, bufferBytes, charset));
    }

    /** The partitioner of a shuffle of this and the others that names none. */
    @Internal
    public Partitioner defaultPartitioner(RDD<?>... others) {
        return ofApi(handle().defaultPartitioner(handlesOf(others)));
    }

    /** The partitioner of a subtraction that names none. */
    @Internal
    public Partitioner ownPartitioner() {
        return ofApi(ByKey.ownPartitioner(handle()));
    }

    @Internal
    public List<T> collectList() {
        return Actions.collect(handle());
    }

    @Internal
    public List<T> takeList(int num) {
        return Actions.take(handle(), num);
    }

    @Internal
    public List<List<T>> collectPartitions(int[] partitions) {
        return Actions.collectPartitions(handle(), partitions);
    }

    @Internal
    public Iterator<T> localIterator() {
        return Actions.iterate(handle());
    }

    @Internal
    public List<T> sampleList(boolean withReplacement, int num, long seed) {
        return Sampling.take(handle(), withReplacement, num, seed);
    }

    @Internal
    public List<T> least(int num, KeyOrder order) {
        return Reductions.least(handle(), num, order);
    }

    @Internal
    public @Nullable Object max(Comparator<@Nullable Object> comparator) {
        return Reductions.max(handle(), comparator);
    }

    @Internal
    public @Nullable Object min(Comparator<@Nullable Object> comparator) {
        return Reductions.min(handle(), comparator);
    }

    @Internal
    public @Nullable Object reduce(Function2<@Nullable Object, @Nullable Object, ?> function) {
        return Actions.reduce(handle(), function);
    }

    @Internal
    public @Nullable Object aggregate(
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge) {
        return Actions.aggregate(handle(), zero, add, merge);
    }

    @Internal
    public @Nullable Object treeReduce(Function2<@Nullable Object, @Nullable Object, ?> function, int depth) {
        return Reductions.treeReduce(handle(), function, depth);
    }

    @Internal
    public @Nullable Object treeAggregate(
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge,
            int depth,
            boolean endOnExecutor) {
        return Reductions.treeAggregate(handle(), zero, add, merge, depth, endOnExecutor);
    }

    @Internal
    public void foreach(VoidFunction<@Nullable Object> action) {
        Actions.foreach(handle(), action);
    }

    @Internal
    public void foreachPartition(VoidFunction<Iterator<@Nullable Object>> action) {
        Actions.foreachPartition(handle(), action);
    }

    @Internal
    public Map<T, Long> countByValue() {
        return Counting.byValue(handle());
    }

    @Internal
    public long countApproxDistinct(double deviation) {
        return Counting.approxDistinct(handle(), deviation);
    }

    @Internal
    public PartialResult<BoundedDouble> countApprox(long timeoutMillis, double confidence) {
        return PartialResults.ofNumber(Estimates.count(handle(), timeoutMillis, confidence));
    }

    @Internal
    public PartialResult<Map<T, BoundedDouble>> countByValueApprox(long timeoutMillis, double confidence) {
        return PartialResults.ofMap(Estimates.<T>countByValue(handle(), timeoutMillis, confidence));
    }

    @Internal
    public void startAsync(AsyncAction<?> action) {
        Actions.startAsync(handle(), action);
    }

    @Internal
    public void saveAsTextFile(String path, Class<? extends CompressionCodec> codec) {
        Saves.text(handle(), path, codec.getName());
    }

    /** The engine chooses a partitioner that it was given, or else a hash partitioner of its own. */
    private static Partitioner ofApi(KeyPartitioner chosen) {
        return chosen instanceof Partitioner given ? given : new HashPartitioner(chosen.numPartitions());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RDD<?> rdd && Objects.equals(handle, rdd.handle);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(handle);
    }

    @Override
    public String toString() {
        return String.valueOf(handle);
    }
}
