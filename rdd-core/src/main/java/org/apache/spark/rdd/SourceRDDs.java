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

    public <T extends @Nullable Object> RDD<T> parallelize(List<T> records, int slices) {
        return wrap(Sources.parallelize(engine, records, slices));
    }

    public <T extends @Nullable Object> RDD<T> empty() {
        return wrap(Sources.empty(engine));
    }

    public <T extends @Nullable Object> RDD<T> union(List<RDD<T>> parts) {
        return wrap(RddHandle.union(parts.stream().map(RDD::handle).toList()));
    }

    public List<RDD<Object>> persisted() {
        return RddHandle.persistedIn(engine).stream().map(this::wrap).toList();
    }

    public RDD<String> textFile(String path, int minPartitions) {
        return this.<String>wrap(Reads.text(engine, path, minPartitions)).setName(path);
    }

    public RDD<Tuple2<String, String>> wholeTextFiles(String path, int minPartitions) {
        return this.<Tuple2<String, String>>wrap(Reads.wholeText(engine, path, minPartitions))
                .setName(path);
    }

    public RDD<Tuple2<String, PortableDataStream>> binaryFiles(String path, int minPartitions) {
        Op named = new Op.MapRecords(record -> {
            StoredFile file = (StoredFile) requireNonNull(record);
            return new Tuple2<>(file.path().toString(), new PortableDataStream(file));
        });
        return wrap(Reads.storedFiles(engine, path, minPartitions))
                .<Tuple2<String, PortableDataStream>>transform(named, false)
                .setName(path);
    }

    public RDD<byte[]> binaryRecords(String path, int recordBytes) {
        return wrap(Reads.fixedLength(engine, path, recordBytes));
    }

    public <T extends @Nullable Object> RDD<T> objectFile(String path, int minPartitions) {
        return wrap(Reads.objects(engine, path, minPartitions));
    }

    public <T extends @Nullable Object> RDD<T> checkpointFile(String path) {
        return wrap(Reads.checkpoint(engine, path));
    }

    /** Without a path, the configuration says what to read. */
    public <K, V> HadoopFormatRDD<K, V> oldApi(
            Class<?> format, @Nullable String path, Configuration conf, int minPartitions) {
        return format(new OldApiInput(format, minPartitions), path, conf);
    }

    public <K, V> HadoopFormatRDD<K, V> newApi(Class<?> format, @Nullable String path, Configuration conf) {
        return format(new NewApiInput(format), path, conf);
    }

    private <K, V> HadoopFormatRDD<K, V> format(FormatInput.Api api, @Nullable String path, Configuration conf) {
        HadoopFormatRDD<K, V> rdd =
                new HadoopFormatRDD<>(context, engine, new FormatInput(api, path, HadoopSettings.of(conf), false));
        rdd.setName(path);
        return rdd;
    }

    private <T extends @Nullable Object> RDD<T> wrap(RddHandle handle) {
        return new RDD<>(context, handle);
    }
}
