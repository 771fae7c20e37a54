package differential.formats;

import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** One of Hadoop's two APIs. The classes of formats are generic, so their types are not checked. */
@SuppressWarnings("unchecked")
public enum Api {
    MAPRED,
    MAPREDUCE;

    /** A file of a few thousand rows has several splits. */
    private static final long SPLIT_BYTES = 32 * 1024;

    public Api other() {
        return pick(MAPREDUCE, MAPRED);
    }

    <T> T pick(T forMapred, T forMapreduce) {
        return this == MAPRED ? forMapred : forMapreduce;
    }

    void save(
            JavaPairRDD<Object, Object> records,
            String path,
            Class<?> key,
            Class<?> value,
            Class<?> format,
            JobConf conf) {
        if (this == MAPRED) {
            records.saveAsHadoopFile(path, key, value, (Class<OutputFormat<?, ?>>) format, conf);
        } else {
            records.saveAsNewAPIHadoopFile(
                    path, key, value, (Class<org.apache.hadoop.mapreduce.OutputFormat<?, ?>>) format, conf);
        }
    }

    JavaPairRDD<Object, Object> read(
            JavaSparkContext context, String path, Class<?> key, Class<?> value, Class<?> format, JobConf conf) {
        Class<Object> keys = (Class<Object>) key;
        Class<Object> values = (Class<Object>) value;
        if (this == MAPRED) {
            org.apache.hadoop.mapred.FileInputFormat.setInputPaths(conf, path);
            return context.hadoopRDD(conf, (Class<InputFormat<Object, Object>>) format, keys, values, 3);
        }
        conf.setLong(FileInputFormat.SPLIT_MAXSIZE, SPLIT_BYTES);
        return context.newAPIHadoopFile(
                path, (Class<org.apache.hadoop.mapreduce.InputFormat<Object, Object>>) format, keys, values, conf);
    }
}
