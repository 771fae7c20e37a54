package dev.quickmatch.driver.operations;

import dev.quickmatch.config.FileKeys;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.NewApiOutput;
import dev.quickmatch.io.ObjectsOutput;
import dev.quickmatch.io.OldApiOutput;
import dev.quickmatch.io.SaveFormat;
import dev.quickmatch.io.TextOutput;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.security.Credentials;
import org.jspecify.annotations.Nullable;

/** The actions that write files, or go through Hadoop's output formats. */
public final class Saves {
    private Saves() {}

    public static void text(RddHandle rdd, String folder, @Nullable String codecClass) {
        HadoopSettings settings = rdd.context.hadoop().snapshot();
        save(rdd, new TextOutput(settings), folder, compressed(settings, codecClass), new Credentials());
    }

    public static void objects(RddHandle rdd, String folder) {
        HadoopSettings settings = rdd.context.hadoop().snapshot();
        save(rdd, new ObjectsOutput(settings), folder, settings, new Credentials());
    }

    /** Saves through an output format of Hadoop's old API. The job names the format, and where it writes. */
    public static void oldApi(RddHandle rdd, Configuration job, @Nullable String codecClass) {
        save(rdd, new OldApiOutput(), null, compressed(HadoopSettings.of(job), codecClass), credentialsOf(job));
    }

    /** Saves through an output format of Hadoop's new API. The job names the format, and where it writes. */
    public static void newApi(RddHandle rdd, Configuration job) {
        save(rdd, new NewApiOutput(), null, HadoopSettings.of(job), credentialsOf(job));
    }

    /** A copy of the configuration, for {@link #oldApi}, that writes files through the format. */
    public static JobConf oldApiJob(
            Configuration conf,
            String path,
            Class<?> keyClass,
            Class<?> valueClass,
            Class<? extends OutputFormat<?, ?>> format) {
        JobConf job = fileJob(conf, path, keyClass, valueClass);
        job.setOutputFormat(format);
        return job;
    }

    /** A copy of the configuration, for {@link #newApi}, that writes files through the format. */
    public static JobConf newApiJob(
            Configuration conf, String path, Class<?> keyClass, Class<?> valueClass, Class<?> format) {
        JobConf job = fileJob(conf, path, keyClass, valueClass);
        job.set(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR, format.getName());
        return job;
    }

    private static JobConf fileJob(Configuration conf, String path, Class<?> keyClass, Class<?> valueClass) {
        JobConf job = new JobConf(conf);
        job.setOutputKeyClass(keyClass);
        job.setOutputValueClass(valueClass);
        job.set(FileOutputFormat.OUTDIR, path);
        return job;
    }

    private static HadoopSettings compressed(HadoopSettings settings, @Nullable String codecClass) {
        return codecClass == null
                ? settings
                : settings.with(Map.of(
                        FileOutputFormat.COMPRESS,
                        "true",
                        FileOutputFormat.COMPRESS_CODEC,
                        codecClass,
                        FileOutputFormat.COMPRESS_TYPE,
                        "BLOCK"));
    }

    private static Credentials credentialsOf(Configuration job) {
        return job instanceof JobConf withCredentials ? withCredentials.getCredentials() : new Credentials();
    }

    private static void save(
            RddHandle rdd,
            SaveFormat format,
            @Nullable String folder,
            HadoopSettings settings,
            Credentials credentials) {
        boolean mustBeNew = rdd.context.settings().get(FileKeys.CHECK_OUTPUT);
        rdd.context
                .saveJobs()
                .run(
                        new SaveJobs.Target(format, folder, settings, credentials, mustBeNew),
                        rdd.node,
                        output -> Actions.start(rdd, output));
    }
}
