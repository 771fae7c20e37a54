package org.apache.spark.api.java;

import static org.apache.spark.api.java.Untyped.records;

import java.util.Arrays;
import java.util.Comparator;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.rdd.DoubleFunctions;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.StatCounter;
import scala.Tuple2;
import scala.reflect.ClassTag;

/** A resilient distributed dataset of numbers, with their statistics. */
public class JavaDoubleRDD extends AbstractJavaRDDLike<Double, JavaDoubleRDD> {
    private static final long serialVersionUID = 1L;

    public JavaDoubleRDD(RDD<Object> srdd) {
        super(Untyped.<RDD<Double>>cast(srdd));
    }

    public static JavaDoubleRDD fromRDD(RDD<Object> rdd) {
        return new JavaDoubleRDD(rdd);
    }

    public static RDD<Object> toRDD(JavaDoubleRDD rdd) {
        return rdd.srdd();
    }

    /** The same RDD as Scala's {@code RDD[Double]}, whose actions give arrays of primitives. */
    public RDD<Object> srdd() {
        return rdd().recordClass() == double.class
                ? Untyped.cast(rdd())
                : records(rdd()).withRecordClass(double.class);
    }

    @Override
    public ClassTag<Double> classTag() {
        return Untyped.classTag(Double.class);
    }

    @Override
    public JavaDoubleRDD wrapRDD(RDD<Double> rdd) {
        return new JavaDoubleRDD(Untyped.cast(rdd));
    }

    private JavaRDD<Double> boxes() {
        return new JavaRDD<>(rdd());
    }

    private DoubleFunctions numbers() {
        return new DoubleFunctions(rdd());
    }

    public JavaDoubleRDD cache() {
        rdd().cache();
        return this;
    }

    public JavaDoubleRDD unpersist() {
        return unpersist(false);
    }

    public JavaDoubleRDD unpersist(boolean blocking) {
        rdd().unpersist(blocking);
        return this;
    }

    public JavaDoubleRDD setName(String name) {
        rdd().setName(name);
        return this;
    }

    public JavaDoubleRDD filter(Function<Double, Boolean> f) {
        return wrapRDD(boxes().filter(f).rdd());
    }

    public JavaDoubleRDD distinct() {
        return distinct(getNumPartitions());
    }

    public JavaDoubleRDD distinct(int numPartitions) {
        return wrapRDD(records(rdd()).distinct(numPartitions));
    }

    public JavaDoubleRDD union(JavaDoubleRDD other) {
        return wrapRDD(rdd().union(other.rdd()));
    }

    public JavaDoubleRDD persist(StorageLevel newLevel) {
        rdd().persist(newLevel);
        return this;
    }

    /** As in Spark 1.x, the same as {@link #cache}. */
    public JavaDoubleRDD persist() {
        return cache();
    }

    public JavaDoubleRDD coalesce(int numPartitions) {
        return coalesce(numPartitions, false);
    }

    /** Without a shuffle it can only lower the number of partitions. */
    public JavaDoubleRDD coalesce(int numPartitions, boolean shuffle) {
        return wrapRDD(records(rdd()).coalesce(numPartitions, shuffle));
    }

    /** Deals the records evenly, through a shuffle. */
    public JavaDoubleRDD repartition(int numPartitions) {
        return coalesce(numPartitions, true);
    }

    public JavaDoubleRDD sample(boolean withReplacement, Double fraction) {
        return sample(withReplacement, fraction, Defaults.seed());
    }

    public JavaDoubleRDD sample(boolean withReplacement, Double fraction, long seed) {
        return wrapRDD(rdd().sample(withReplacement, fraction, seed));
    }

    /** The distinct records that both have. */
    public JavaDoubleRDD intersection(JavaDoubleRDD other) {
        return wrapRDD(records(rdd()).intersection(other.rdd()));
    }

    public JavaDoubleRDD subtract(JavaDoubleRDD other) {
        return subtract(other, records(rdd()).ownPartitioner());
    }

    public JavaDoubleRDD subtract(JavaDoubleRDD other, int numPartitions) {
        return subtract(other, new HashPartitioner(numPartitions));
    }

    /** The records that the other lacks, with their duplicates. */
    public JavaDoubleRDD subtract(JavaDoubleRDD other, Partitioner p) {
        return wrapRDD(records(rdd()).subtract(other.rdd(), p));
    }

    @Override
    public Double first() {
        return rdd().first();
    }

    public Double sum() {
        return numbers().sum();
    }

    /** In the order of {@link Double#compare}. */
    public Double min() {
        return min(Comparator.<Double>naturalOrder());
    }

    public Double max() {
        return max(Comparator.<Double>naturalOrder());
    }

    /** All the statistics, in one job. */
    public StatCounter stats() {
        return numbers().stats();
    }

    public Double mean() {
        return stats().mean();
    }

    public Double variance() {
        return stats().variance();
    }

    public Double stdev() {
        return stats().stdev();
    }

    public Double popVariance() {
        return stats().popVariance();
    }

    public Double popStdev() {
        return stats().popStdev();
    }

    public Double sampleVariance() {
        return stats().sampleVariance();
    }

    public Double sampleStdev() {
        return stats().sampleStdev();
    }

    public PartialResult<BoundedDouble> meanApprox(long timeout) {
        return meanApprox(timeout, Defaults.CONFIDENCE);
    }

    public PartialResult<BoundedDouble> meanApprox(long timeout, Double confidence) {
        return numbers().meanApprox(timeout, confidence);
    }

    public PartialResult<BoundedDouble> sumApprox(long timeout) {
        return sumApprox(timeout, Defaults.CONFIDENCE);
    }

    public PartialResult<BoundedDouble> sumApprox(long timeout, Double confidence) {
        return numbers().sumApprox(timeout, confidence);
    }

    /** The edges of equally wide buckets from the least number to the greatest, and their counts. */
    public Tuple2<double[], long[]> histogram(int bucketCount) {
        return numbers().histogram(bucketCount);
    }

    /** The edges must rise. A bucket includes its lower edge, and the last one its upper edge too. */
    public long[] histogram(double[] buckets) {
        return numbers().histogram(buckets, false);
    }

    public long[] histogram(Double[] buckets, boolean evenBuckets) {
        return numbers()
                .histogram(
                        Arrays.stream(buckets).mapToDouble(Double::doubleValue).toArray(), evenBuckets);
    }
}
