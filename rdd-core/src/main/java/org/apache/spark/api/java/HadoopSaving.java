package org.apache.spark.api.java;

import dev.quickmatch.driver.Dataset;
import dev.quickmatch.driver.Saves;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The methods of {@link JavaPairRDD} that write through Hadoop's output formats. They change no configuration. */
abstract class HadoopSaving<K extends @Nullable Object, V extends @Nullable Object>
        extends AbstractJavaRDDLike<Tuple2<K, V>, JavaPairRDD<K, V>> {
    private static final long serialVersionUID = 1L;

    HadoopSaving(Dataset dataset) {
        super(dataset);
    }

    public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass) {
        Saves.oldApi(data(), oldApiJob(contextConf(), path, keyClass, valueClass, outputFormatClass), null);
    }

    public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass, JobConf conf) {
        Saves.oldApi(data(), oldApiJob(conf, path, keyClass, valueClass, outputFormatClass), null);
    }

    /** Sequence files are compressed by blocks. */
    public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
            String path,
            Class<?> keyClass,
            Class<?> valueClass,
            Class<F> outputFormatClass,
            Class<? extends CompressionCodec> codec) {
        Saves.oldApi(data(), oldApiJob(contextConf(), path, keyClass, valueClass, outputFormatClass), codec.getName());
    }

    /** The configuration names the format, and where it writes. */
    public void saveAsHadoopDataset(JobConf conf) {
        Saves.oldApi(data(), conf, null);
    }

    public <F extends org.apache.hadoop.mapreduce.OutputFormat<?, ?>> void saveAsNewAPIHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass) {
        saveAsNewAPIHadoopFile(path, keyClass, valueClass, outputFormatClass, contextConf());
    }

    public <F extends org.apache.hadoop.mapreduce.OutputFormat<?, ?>> void saveAsNewAPIHadoopFile(
            String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass, Configuration conf) {
        JobConf job = fileJob(conf, path, keyClass, valueClass);
        job.set(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR, outputFormatClass.getName());
        saveAsNewAPIHadoopDataset(job);
    }

    /** The configuration names the format, and where it writes. */
    public void saveAsNewAPIHadoopDataset(Configuration conf) {
        Saves.newApi(data(), conf);
    }

    private Configuration contextConf() {
        return data().driver().hadoopConfiguration();
    }

    private static JobConf oldApiJob(
            Configuration conf,
            String path,
            Class<?> keyClass,
            Class<?> valueClass,
            Class<? extends OutputFormat<?, ?>> format) {
        JobConf job = fileJob(conf, path, keyClass, valueClass);
        job.setOutputFormat(format);
        return job;
    }

    private static JobConf fileJob(Configuration conf, String path, Class<?> keyClass, Class<?> valueClass) {
        JobConf job = new JobConf(conf);
        job.setOutputKeyClass(keyClass);
        job.setOutputValueClass(valueClass);
        job.set(FileOutputFormat.OUTDIR, path);
        return job;
    }
}
