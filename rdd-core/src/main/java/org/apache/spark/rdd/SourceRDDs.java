package org.apache.spark.rdd;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.operations.RddContext;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Reads;
import dev.quickmatch.driver.operations.Sources;
import dev.quickmatch.io.FormatInput;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.NewApiInput;
import dev.quickmatch.io.OldApiInput;
import dev.quickmatch.io.StoredFile;
import dev.quickmatch.plan.Op;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.input.PortableDataStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Makes the RDDs that come from a context and not from another RDD. {@code JavaSparkContext} describes each. */
@Internal
public final class SourceRDDs {
    private final SparkContext context;
    private final RddContext engine;

    public SourceRDDs(SparkContext context, RddContext engine) {
        this.context = context;
        this.engine = engine;
    }

    public <T extends @Nullable Object> RDD<T> parallelize(List<T> records, int slices, Class<?> recordClass) {
        return wrap(Sources.parallelize(engine, records, slices), recordClass);
    }

    public <T extends @Nullable Object> RDD<T> empty(Class<?> recordClass) {
        return wrap(Sources.empty(engine), recordClass);
    }

    public <T extends @Nullable Object> RDD<T> union(List<RDD<T>> parts) {
        RddHandle union = RddHandle.union(parts.stream().map(RDD::engineRdd).toList());
        return EngineRDD.like(parts.get(0), union);
    }

    public List<RDD<Object>> persisted() {
        return RddHandle.persistedIn(engine).stream()
                .map(handle -> wrap(handle, Object.class))
                .toList();
    }

    public RDD<String> textFile(String path, int minPartitions) {
        return this.<String>wrap(Reads.text(engine, path, minPartitions), String.class)
                .setName(path);
    }

    public RDD<Tuple2<String, String>> wholeTextFiles(String path, int minPartitions) {
        return this.<Tuple2<String, String>>wrap(Reads.wholeText(engine, path, minPartitions), Tuple2.class)
                .setName(path);
    }

    public RDD<Tuple2<String, PortableDataStream>> binaryFiles(String path, int minPartitions) {
        Op named = new Op.MapRecords(record -> {
            StoredFile file = (StoredFile) requireNonNull(record);
            return new Tuple2<>(file.path().toString(), new PortableDataStream(file));
        });
        return this.<Tuple2<String, PortableDataStream>>wrap(
                        Reads.storedFiles(engine, path, minPartitions).then(named, false), Tuple2.class)
                .setName(path);
    }

    public RDD<byte[]> binaryRecords(String path, int recordBytes, Configuration conf) {
        return wrap(Reads.fixedLength(engine, path, recordBytes, HadoopSettings.of(conf)), byte[].class);
    }

    public <T extends @Nullable Object> RDD<T> objectFile(String path, int minPartitions, Class<?> recordClass) {
        return wrap(Reads.objects(engine, path, minPartitions), recordClass);
    }

    public <T extends @Nullable Object> RDD<T> checkpointFile(String path, Class<?> recordClass) {
        return wrap(Reads.checkpoint(engine, path), recordClass);
    }

    /** Without a path, the configuration says what to read. */
    public <K, V> HadoopRDD<K, V> oldApi(
            Class<?> format, @Nullable String path, Configuration conf, int minPartitions) {
        HadoopRDD<K, V> rdd = new HadoopRDD<>(context, input(new OldApiInput(format, minPartitions), path, conf));
        rdd.setName(path);
        return rdd;
    }

    public <K, V> NewHadoopRDD<K, V> newApi(Class<?> format, @Nullable String path, Configuration conf) {
        NewHadoopRDD<K, V> rdd = new NewHadoopRDD<>(context, input(new NewApiInput(format), path, conf));
        rdd.setName(path);
        return rdd;
    }

    private static FormatInput input(FormatInput.Api api, @Nullable String path, Configuration conf) {
        return new FormatInput(api, path, HadoopSettings.of(conf), false);
    }

    private <T extends @Nullable Object> RDD<T> wrap(RddHandle handle, Class<?> recordClass) {
        return EngineRDD.apply(context, handle, recordClass);
    }
}
