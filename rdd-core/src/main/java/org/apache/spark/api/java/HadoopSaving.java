package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.spark.rdd.PairFunctions;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The methods of {@link JavaPairRDD} that write through Hadoop's output formats. They change no configuration. */
abstract class HadoopSaving<K extends @Nullable Object, V extends @Nullable Object>
        extends AbstractJavaRDDLike<Tuple2<K, V>, JavaPairRDD<K, V>> {
    private static final long serialVersionUID = 1L;

    HadoopSaving(RDD<Tuple2<K, V>> rdd) {
        super(rdd);
    }

    final PairFunctions<K, V> pairs() {
        return new PairFunctions<>(rdd());
    }

    public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass) {
        pairs().saveAsHadoopFile(path, keyClass, valueClass, outputFormatClass, contextConf(), null);
    }

    public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass, JobConf conf) {
        pairs().saveAsHadoopFile(path, keyClass, valueClass, outputFormatClass, conf, null);
    }

    /** Sequence files are compressed by blocks. */
    public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
            String path,
            Class<?> keyClass,
            Class<?> valueClass,
            Class<F> outputFormatClass,
            Class<? extends CompressionCodec> codec) {
        pairs().saveAsHadoopFile(path, keyClass, valueClass, outputFormatClass, contextConf(), requireNonNull(codec));
    }

    /** The configuration names the format, and where it writes. */
    public void saveAsHadoopDataset(JobConf conf) {
        pairs().saveAsHadoopDataset(conf);
    }

    public <F extends org.apache.hadoop.mapreduce.OutputFormat<?, ?>> void saveAsNewAPIHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass) {
        saveAsNewAPIHadoopFile(path, keyClass, valueClass, outputFormatClass, contextConf());
    }

    public <F extends org.apache.hadoop.mapreduce.OutputFormat<?, ?>> void saveAsNewAPIHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass, Configuration conf) {
        pairs().saveAsNewAPIHadoopFile(path, keyClass, valueClass, outputFormatClass, conf);
    }

    /** The configuration names the format, and where it writes. */
    public void saveAsNewAPIHadoopDataset(Configuration conf) {
        pairs().saveAsNewAPIHadoopDataset(conf);
    }

    private Configuration contextConf() {
        return context().hadoopConfiguration();
    }
}
