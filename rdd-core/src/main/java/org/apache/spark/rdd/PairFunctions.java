package org.apache.spark.rdd;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.operations.Actions;
import dev.quickmatch.driver.operations.ByKey;
import dev.quickmatch.driver.operations.Counting;
import dev.quickmatch.driver.operations.Joins;
import dev.quickmatch.driver.operations.OptionalType;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Saves;
import dev.quickmatch.driver.operations.Sorting;
import dev.quickmatch.driver.operations.StratifiedSampling;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.spark.Partitioner;
import org.apache.spark.RangePartitioner;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The operations of an RDD of pairs. {@code JavaPairRDD} describes each. */
@Internal
public final class PairFunctions<K extends @Nullable Object, V extends @Nullable Object> {
    private final RDD<Tuple2<K, V>> rdd;
    private final RddHandle pairs;

    public PairFunctions(RDD<Tuple2<K, V>> rdd) {
        this.rdd = rdd;
        this.pairs = rdd.engineRdd();
    }

    private <W extends @Nullable Object> RDD<Tuple2<K, W>> wrap(RddHandle derived) {
        return EngineRDD.pairs(rdd, derived);
    }

    public RDD<Tuple2<K, V>> partitionBy(Partitioner partitioner) {
        return wrap(pairs.partitionBy(partitioner));
    }

    public RDD<Tuple2<K, V>> reduceByKey(
            Function2<@Nullable Object, @Nullable Object, ?> function, Partitioner partitioner) {
        return wrap(ByKey.reduce(pairs, function, partitioner));
    }

    public <C extends @Nullable Object> RDD<Tuple2<K, C>> combineByKey(
            Op.Combine combine, Partitioner partitioner, boolean mapSide) {
        return wrap(ByKey.combine(pairs, combine, partitioner, mapSide));
    }

    public <U extends @Nullable Object> RDD<Tuple2<K, U>> aggregateByKey(
            U zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge,
            Partitioner partitioner) {
        return wrap(ByKey.aggregate(pairs, zero, add, merge, partitioner));
    }

    public RDD<Tuple2<K, Long>> countApproxDistinctByKey(double deviation, Partitioner partitioner) {
        return wrap(Counting.approxDistinctByKey(pairs, deviation, partitioner));
    }

    /** Each key with its values, or with a tuple of its values in this and in each of the others. */
    public <G> RDD<Tuple2<K, G>> group(Partitioner partitioner, RDD<?>... others) {
        return wrap(ByKey.group(pairs, partitioner, RecordFunctions.handlesOf(others)));
    }

    public <W extends @Nullable Object> RDD<Tuple2<K, Tuple2<V, W>>> join(
            RDD<Tuple2<K, W>> other, Partitioner partitioner) {
        return wrap(Joins.inner(pairs, other.engineRdd(), partitioner));
    }

    public <J> RDD<Tuple2<K, J>> outerJoin(
            RDD<?> other, Partitioner partitioner, Joins.Outer kind, OptionalType optionals) {
        return wrap(Joins.outer(pairs, other.engineRdd(), partitioner, kind, optionals));
    }

    public RDD<Tuple2<K, V>> subtractByKey(RDD<?> other, Partitioner partitioner) {
        return wrap(ByKey.subtract(pairs, other.engineRdd(), partitioner));
    }

    public RDD<Tuple2<K, V>> sampleByKey(boolean withReplacement, Map<K, Double> fractions, long seed) {
        return wrap(StratifiedSampling.sample(pairs, withReplacement, fractions, seed));
    }

    public RDD<Tuple2<K, V>> sampleByKeyExact(boolean withReplacement, Map<K, Double> fractions, long seed) {
        return wrap(StratifiedSampling.sampleExactly(pairs, withReplacement, fractions, seed));
    }

    public RDD<Tuple2<K, V>> sortByKey(KeyOrder order, int partitions) {
        return sortWithinPartitions(new RangePartitioner<K, V>(Sorting.ranges(pairs, order, partitions)), order);
    }

    public RDD<Tuple2<K, V>> sortWithinPartitions(Partitioner partitioner, KeyOrder order) {
        return wrap(pairs.sortWithin(partitioner, order));
    }

    public RDD<Tuple2<K, V>> filterByRange(KeyOrder order, K lower, K upper) {
        return wrap(Sorting.filterByRange(pairs, order, lower, upper));
    }

    public Map<K, Long> countByKey() {
        return Counting.byKey(pairs);
    }

    public Map<K, V> collectAsMap() {
        return Actions.collectAsMap(pairs);
    }

    public List<V> lookup(K key) {
        return ByKey.lookup(pairs, key);
    }

    public void saveAsHadoopFile(
            String path,
            Class<?> keyClass,
            Class<?> valueClass,
            Class<? extends OutputFormat<?, ?>> format,
            Configuration conf,
            @Nullable Class<? extends CompressionCodec> codec) {
        Saves.oldApi(
                pairs,
                Saves.oldApiJob(conf, path, keyClass, valueClass, format),
                codec == null ? null : codec.getName());
    }

    public void saveAsHadoopDataset(JobConf job) {
        Saves.oldApi(pairs, job, null);
    }

    public void saveAsNewAPIHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<?> format, Configuration conf) {
        Saves.newApi(pairs, Saves.newApiJob(conf, path, keyClass, valueClass, format));
    }

    public void saveAsNewAPIHadoopDataset(Configuration job) {
        Saves.newApi(pairs, job);
    }
}
