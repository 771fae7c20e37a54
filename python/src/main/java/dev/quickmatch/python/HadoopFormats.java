package dev.quickmatch.python;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Saves;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.python.Converter;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One read or save through a Hadoop format. Its options are {@code api} (old or new), {@code path}, {@code format}, {@code
 * keyClass}, {@code valueClass}, {@code keyConverter}, {@code valueConverter}, {@code codec} and {@code partitions}. All but
 * the first may be absent.
 */
@SuppressWarnings({"unchecked", "NullAway"}) // The classes come by name, and keys and values may be null.
final class HadoopFormats {
    private final JavaSparkContext context;
    private final Map<String, String> options;
    private final JobConf job;
    private final boolean isNewApi;

    HadoopFormats(JavaSparkContext context, Map<String, String> options, Map<String, String> conf) {
        this.context = context;
        this.options = options;
        isNewApi = "new".equals(options.get("api"));
        job = new JobConf(context.hadoopConfiguration());
        conf.forEach(job::set);
    }

    JavaRDD<byte[]> read() throws ReflectiveOperationException {
        Function<Object, Object> key = converter("keyConverter", Writables::unwrap);
        Function<Object, Object> value = converter("valueConverter", Writables::unwrap);
        if (options.containsKey("path")) {
            org.apache.hadoop.mapred.FileInputFormat.setInputPaths(job, options.get("path"));
        }
        JavaPairRDD<Object, Object> pairs = isNewApi
                ? context.newAPIHadoopRDD(
                        job,
                        (Class<org.apache.hadoop.mapreduce.InputFormat<Object, Object>>) named("format"),
                        Object.class,
                        Object.class)
                : context.hadoopRDD(
                        job,
                        (Class<org.apache.hadoop.mapred.InputFormat<Object, Object>>) named("format"),
                        Object.class,
                        Object.class,
                        Integer.parseInt(options.get("partitions")));
        return Batches.pickled(pairs.map(pair -> new Object[] {key.call(pair._1()), value.call(pair._2())}));
    }

    void save(JavaRDD<byte[]> batches) throws ReflectiveOperationException {
        String path = options.get("path");
        Class<?> keyClass = path == null ? job.getOutputKeyClass() : named("keyClass");
        Class<?> valueClass = path == null ? job.getOutputValueClass() : named("valueClass");
        if (keyClass == null || valueClass == null) {
            Tuple2<Object, Object> first = converted(batches, keyClass, valueClass).take(1).stream()
                    .findFirst()
                    .orElseThrow(
                            () -> new UsageException(
                                    "An empty RDD does not show the classes of its keys and values. Name them in saveAsHadoopFile."));
            keyClass = keyClass != null ? keyClass : first._1().getClass();
            valueClass = valueClass != null ? valueClass : first._2().getClass();
        }
        RddHandle pairs = converted(batches, keyClass, valueClass).rdd().engineRdd();
        if (isNewApi) {
            Saves.newApi(pairs, path == null ? job : Saves.newApiJob(job, path, keyClass, valueClass, named("format")));
        } else {
            var format = (Class<? extends org.apache.hadoop.mapred.OutputFormat<?, ?>>) named("format");
            Configuration complete = path == null ? job : Saves.oldApiJob(job, path, keyClass, valueClass, format);
            Saves.oldApi(pairs, complete, options.get("codec"));
        }
    }

    private JavaRDD<Tuple2<Object, Object>> converted(
            JavaRDD<byte[]> batches, @Nullable Class<?> keyClass, @Nullable Class<?> valueClass)
            throws ReflectiveOperationException {
        Function<Object, Object> key = converter("keyConverter", plain -> Writables.wrap(plain, keyClass));
        Function<Object, Object> value = converter("valueConverter", plain -> Writables.wrap(plain, valueClass));
        return Batches.unpickled(batches)
                .map(pair -> new Tuple2<>(key.call(((Object[]) pair)[0]), value.call(((Object[]) pair)[1])));
    }

    private Function<Object, Object> converter(String option, Function<Object, Object> otherwise)
            throws ReflectiveOperationException {
        Class<?> type = named(option);
        if (type == null) {
            return otherwise;
        }
        Converter<Object, Object> converter =
                type.asSubclass(Converter.class).getConstructor().newInstance();
        return converter::convert;
    }

    private @Nullable Class<?> named(String option) {
        String name = options.get(option);
        try {
            return name == null
                    ? null
                    : Class.forName(
                            name, true, context.sc().driver().rdds().codecs().loader());
        } catch (ClassNotFoundException e) {
            throw new UsageException(
                    "The class " + name + " is missing. Check the name, and ship its jar with --jars.", e);
        }
    }
}
