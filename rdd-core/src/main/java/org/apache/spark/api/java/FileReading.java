package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.SequenceFileInputFormat;
import org.apache.spark.input.PortableDataStream;
import org.apache.spark.rdd.SourceRDDs;
import org.jspecify.annotations.Nullable;

/**
 * The methods of {@link JavaSparkContext} that read files and Hadoop's input formats. A path is a list of files,
 * folders and globs, separated by commas. A configuration is copied at the call. Every record is an object of its own,
 * also where Hadoop's reader reuses one.
 */
abstract class FileReading extends LinkedUnions {
    public abstract Integer defaultMinPartitions();

    public JavaRDD<String> textFile(String path) {
        return textFile(path, defaultMinPartitions());
    }

    /** Reads lines. A suffix selects the decompression, and a byte-order mark or else a setting the charset. */
    public JavaRDD<String> textFile(String path, int minPartitions) {
        return new JavaRDD<>(sc().textFile(path, minPartitions));
    }

    public JavaPairRDD<String, String> wholeTextFiles(String path) {
        return wholeTextFiles(path, defaultMinPartitions());
    }

    /** Pairs each file's path with its text, decoded as by {@link #textFile}. */
    public JavaPairRDD<String, String> wholeTextFiles(String path, int minPartitions) {
        return new JavaPairRDD<>(sources().wholeTextFiles(path, minPartitions));
    }

    public JavaPairRDD<String, PortableDataStream> binaryFiles(String path) {
        return binaryFiles(path, defaultMinPartitions());
    }

    public JavaPairRDD<String, PortableDataStream> binaryFiles(String path, int minPartitions) {
        return new JavaPairRDD<>(sources().binaryFiles(path, minPartitions));
    }

    /** Cuts files into records of {@code recordLength} bytes. */
    public JavaRDD<byte[]> binaryRecords(String path, int recordLength) {
        return new JavaRDD<>(sources().binaryRecords(path, recordLength, sc().hadoopConfiguration()));
    }

    public <K, V> JavaPairRDD<K, V> sequenceFile(String path, Class<K> keyClass, Class<V> valueClass) {
        return sequenceFile(path, keyClass, valueClass, defaultMinPartitions());
    }

    public <K, V> JavaPairRDD<K, V> sequenceFile(
            String path, Class<K> keyClass, Class<V> valueClass, int minPartitions) {
        return oldApiFile(path, SequenceFileInputFormat.class, minPartitions);
    }

    public <T extends @Nullable Object> JavaRDD<T> objectFile(String path) {
        return objectFile(path, defaultMinPartitions());
    }

    /** Reads what {@code saveAsObjectFile} wrote, here or in Spark. Read only files that you trust: it deserialises. */
    public <T extends @Nullable Object> JavaRDD<T> objectFile(String path, int minPartitions) {
        return new JavaRDD<>(sources().objectFile(path, minPartitions, Object.class));
    }

    /** Reads the folder of one RDD's checkpoint, with the partitions that it had. */
    public <T extends @Nullable Object> JavaRDD<T> checkpointFile(String path) {
        return new JavaRDD<>(sources().checkpointFile(path, Object.class));
    }

    public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopRDD(
            JobConf conf, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass) {
        return hadoopRDD(conf, inputFormatClass, keyClass, valueClass, defaultMinPartitions());
    }

    /** Returns a {@link JavaHadoopRDD}. */
    public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopRDD(
            JobConf conf, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass, int minPartitions) {
        return new JavaHadoopRDD<>(sources().oldApi(inputFormatClass, null, conf, minPartitions));
    }

    public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopFile(
            String path, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass) {
        return hadoopFile(path, inputFormatClass, keyClass, valueClass, defaultMinPartitions());
    }

    /** Returns a {@link JavaHadoopRDD}. */
    public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopFile(
            String path, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass, int minPartitions) {
        return oldApiFile(path, inputFormatClass, minPartitions);
    }

    /** Returns a {@link JavaNewHadoopRDD}. */
    public <K, V, F extends org.apache.hadoop.mapreduce.InputFormat<K, V>> JavaPairRDD<K, V> newAPIHadoopFile(
            String path, Class<F> fClass, Class<K> kClass, Class<V> vClass, Configuration conf) {
        return new JavaNewHadoopRDD<>(sources().newApi(fClass, requireNonNull(path), conf));
    }

    /** Returns a {@link JavaNewHadoopRDD}. */
    public <K, V, F extends org.apache.hadoop.mapreduce.InputFormat<K, V>> JavaPairRDD<K, V> newAPIHadoopRDD(
            Configuration conf, Class<F> fClass, Class<K> kClass, Class<V> vClass) {
        return new JavaNewHadoopRDD<>(sources().newApi(fClass, null, conf));
    }

    private <K, V> JavaPairRDD<K, V> oldApiFile(String path, Class<?> format, int minPartitions) {
        return new JavaHadoopRDD<>(
                sources().oldApi(format, requireNonNull(path), sc().hadoopConfiguration(), minPartitions));
    }

    final SourceRDDs sources() {
        return sc().sources();
    }
}
