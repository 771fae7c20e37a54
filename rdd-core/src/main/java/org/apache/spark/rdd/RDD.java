package org.apache.spark.rdd;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.storage.Level;
import java.io.Serializable;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** An RDD, as {@code JavaRDD.rdd()} gives it: what Java can call without Scala's functions and class tags. */
public class RDD<T extends @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private record Index(int index) implements Partition {}

    /** Null in the copy that a task gets if a function captures the RDD. */
    private final transient @Nullable Dataset dataset;

    @Internal
    public RDD(Dataset dataset) {
        this.dataset = dataset;
    }

    @Internal
    public Dataset dataset() {
        if (dataset == null) {
            throw Dataset.usedInTask();
        }
        return dataset;
    }

    public JavaRDD<T> toJavaRDD() {
        return new JavaRDD<>(this, null);
    }

    public SparkContext sparkContext() {
        return (SparkContext) dataset().driver().context();
    }

    public SparkContext context() {
        return sparkContext();
    }

    public SparkConf conf() {
        return sparkContext().getConf();
    }

    public int id() {
        return dataset().id();
    }

    public @Nullable String name() {
        return dataset().marks().name;
    }

    public RDD<T> setName(@Nullable String name) {
        dataset().marks().name = name;
        return this;
    }

    public final int getNumPartitions() {
        return dataset().partitions();
    }

    public final Partition[] partitions() {
        return IntStream.range(0, getNumPartitions()).mapToObj(Index::new).toArray(Partition[]::new);
    }

    public Partition[] getPartitions() {
        return partitions();
    }

    public Option<Partitioner> partitioner() {
        return Option.apply(dataset().partitioner());
    }

    public RDD<T> cache() {
        return persist();
    }

    public RDD<T> persist() {
        return persist(StorageLevel.MEMORY_ONLY());
    }

    /** Throws {@link UnsupportedOperationException} if it is persisted at another level. */
    public RDD<T> persist(StorageLevel level) {
        dataset().driver().persistence().persist(dataset(), level.level());
        return this;
    }

    /** The memory is free before any later task starts, whether or not it is {@code blocking}. */
    public RDD<T> unpersist(boolean blocking) {
        dataset().driver().persistence().unpersist(dataset());
        return this;
    }

    public StorageLevel getStorageLevel() {
        Level level = dataset().marks().level;
        return level == null
                ? StorageLevel.NONE()
                : StorageLevel.apply(level.disk(), level.memory(), level.offHeap(), level.objects(), level.replicas());
    }

    /** The next job that needs it first saves it in the context's checkpoint folder, and its lineage is dropped. */
    public void checkpoint() {
        dataset().driver().persistence().checkpoint(dataset());
    }

    /** As {@link #checkpoint}, but into the executors' caches. Losing one of them then fails the jobs that need it. */
    public RDD<T> localCheckpoint() {
        dataset().driver().persistence().localCheckpoint(dataset());
        return this;
    }

    public boolean isCheckpointed() {
        return dataset().marks().checkpointed;
    }

    public Option<String> getCheckpointFile() {
        return Option.apply(dataset().marks().checkpointFolder);
    }

    /** Its lineage, a line for each RDD. */
    public String toDebugString() {
        return dataset().describeLineage();
    }

    public long count() {
        return toJavaRDD().count();
    }

    public T first() {
        return toJavaRDD().first();
    }

    public boolean isEmpty() {
        return toJavaRDD().isEmpty();
    }

    /** Returns an {@code Object[]}. */
    public Object collect() {
        return toJavaRDD().collect().toArray();
    }

    /** Returns an {@code Object[]}. */
    public Object take(int num) {
        return toJavaRDD().take(num).toArray();
    }

    public RDD<T> distinct() {
        return toJavaRDD().distinct().rdd();
    }

    public RDD<T> union(RDD<T> other) {
        return toJavaRDD().union(other.toJavaRDD()).rdd();
    }

    public RDD<T> sample(boolean withReplacement, double fraction, long seed) {
        return toJavaRDD().sample(withReplacement, fraction, seed).rdd();
    }

    public void saveAsTextFile(String path) {
        toJavaRDD().saveAsTextFile(path);
    }

    public void saveAsObjectFile(String path) {
        toJavaRDD().saveAsObjectFile(path);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RDD<?> rdd && Objects.equals(dataset, rdd.dataset);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(dataset);
    }

    @Override
    public String toString() {
        return String.valueOf(dataset);
    }
}
