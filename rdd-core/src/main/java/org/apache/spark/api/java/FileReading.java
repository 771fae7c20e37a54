package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.driver.Driver;
import dev.quickmatch.driver.Reads;
import dev.quickmatch.io.FormatInput;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.NewApiInput;
import dev.quickmatch.io.OldApiInput;
import dev.quickmatch.io.StoredFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.SequenceFileInputFormat;
import org.apache.spark.input.PortableDataStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The methods of {@link JavaSparkContext} that read files and Hadoop's input formats. A path is a list of files, folders
 * and globs, separated by commas. A configuration is copied at the call. Every record is an object of its own, also
 * where Hadoop's reader reuses one.
 */
abstract class FileReading {
    abstract Driver driver();

    public abstract Integer defaultMinPartitions();

    public JavaRDD<String> textFile(String path) {
        return textFile(path, defaultMinPartitions());
    }

    /** Reads lines. A suffix selects the decompression, and a byte-order mark or else a setting the charset. */
    public JavaRDD<String> textFile(String path, int minPartitions) {
        return new JavaRDD<String>(Reads.text(driver(), path, minPartitions)).setName(path);
    }

    public JavaPairRDD<String, String> wholeTextFiles(String path) {
        return wholeTextFiles(path, defaultMinPartitions());
    }

    /** Pairs each file's path with its text, decoded as by {@link #textFile}. */
    public JavaPairRDD<String, String> wholeTextFiles(String path, int minPartitions) {
        return new JavaPairRDD<String, String>(Reads.wholeText(driver(), path, minPartitions)).setName(path);
    }

    public JavaPairRDD<String, PortableDataStream> binaryFiles(String path) {
        return binaryFiles(path, defaultMinPartitions());
    }

    public JavaPairRDD<String, PortableDataStream> binaryFiles(String path, int minPartitions) {
        return new JavaRDD<StoredFile>(Reads.storedFiles(driver(), path, minPartitions))
                .mapToPair(file -> new Tuple2<>(file.path().toString(), new PortableDataStream(file)))
                .setName(path);
    }

    /** Cuts files into records of {@code recordLength} bytes. */
    public JavaRDD<byte[]> binaryRecords(String path, int recordLength) {
        return new JavaRDD<>(Reads.fixedLength(driver(), path, recordLength));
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
        return new JavaRDD<>(Reads.objects(driver(), path, minPartitions));
    }

    /** Reads the folder of one RDD's checkpoint, with the partitions that it had. */
    public <T extends @Nullable Object> JavaRDD<T> checkpointFile(String path) {
        return new JavaRDD<>(Reads.checkpoint(driver(), path));
    }

    public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopRDD(
            JobConf conf, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass) {
        return hadoopRDD(conf, inputFormatClass, keyClass, valueClass, defaultMinPartitions());
    }

    /** Returns a {@link JavaHadoopRDD}. */
    public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopRDD(
            JobConf conf, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass, int minPartitions) {
        return new JavaHadoopRDD<>(driver(), input(new OldApiInput(inputFormatClass, minPartitions), null, conf));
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
        return new JavaNewHadoopRDD<K, V>(driver(), input(new NewApiInput(fClass), requireNonNull(path), conf))
                .setName(path);
    }

    /** Returns a {@link JavaNewHadoopRDD}. */
    public <K, V, F extends org.apache.hadoop.mapreduce.InputFormat<K, V>> JavaPairRDD<K, V> newAPIHadoopRDD(
            Configuration conf, Class<F> fClass, Class<K> kClass, Class<V> vClass) {
        return new JavaNewHadoopRDD<>(driver(), input(new NewApiInput(fClass), null, conf));
    }

    private <K, V> JavaPairRDD<K, V> oldApiFile(String path, Class<?> format, int minPartitions) {
        FormatInput input =
                input(new OldApiInput(format, minPartitions), requireNonNull(path), driver().hadoopConfiguration());
        return new JavaHadoopRDD<K, V>(driver(), input).setName(path);
    }

    private static FormatInput input(FormatInput.Api api, @Nullable String path, Configuration conf) {
        return new FormatInput(api, path, HadoopSettings.of(conf), false);
    }
}
