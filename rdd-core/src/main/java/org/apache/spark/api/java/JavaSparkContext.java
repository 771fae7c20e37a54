package org.apache.spark.api.java;

import java.io.Closeable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ReadOnlySparkConf;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple2;

/** A running application, and the source of its RDDs. A JVM has one at a time; any thread may use it. */
public class JavaSparkContext extends ClassicAccumulators implements Closeable {
    private final SparkContext sc;

    /** Takes all its settings from {@code spark-submit}. */
    public JavaSparkContext() {
        this(new SparkConf());
    }

    public JavaSparkContext(SparkConf conf) {
        this(new SparkContext(conf));
    }

    public JavaSparkContext(SparkContext sc) {
        this.sc = sc;
    }

    public JavaSparkContext(String master, String appName) {
        this(master, appName, new SparkConf());
    }

    public JavaSparkContext(String master, String appName, SparkConf conf) {
        this(new SparkContext(master, appName, conf));
    }

    public JavaSparkContext(String master, String appName, @Nullable String sparkHome, String jarFile) {
        this(master, appName, sparkHome, new String[] {jarFile});
    }

    public JavaSparkContext(String master, String appName, @Nullable String sparkHome, String[] jars) {
        this(master, appName, sparkHome, jars, Map.of());
    }

    /** {@code sparkHome} is not needed, and {@code environment} is for executors. */
    public JavaSparkContext(
            String master, String appName, @Nullable String sparkHome, String[] jars, Map<String, String> environment) {
        this(master, appName, confOf(sparkHome, jars, environment));
    }

    private static SparkConf confOf(@Nullable String sparkHome, String[] jars, Map<String, String> environment) {
        SparkConf conf = jars.length == 0 ? new SparkConf() : new SparkConf().setJars(jars);
        environment.forEach(conf::setExecutorEnv);
        return sparkHome == null ? conf : conf.setSparkHome(sparkHome);
    }

    public static JavaSparkContext fromSparkContext(SparkContext sc) {
        return new JavaSparkContext(sc);
    }

    public static SparkContext toSparkContext(JavaSparkContext jsc) {
        return jsc.sc;
    }

    /** Returns the jar that a class came from, or nothing if it came from a folder. */
    public static String[] jarOfClass(Class<?> cls) {
        Option<String> jar = SparkContext.jarOfClass(cls);
        return jar.isDefined() ? new String[] {jar.get()} : new String[0];
    }

    public static String[] jarOfObject(Object obj) {
        return jarOfClass(obj.getClass());
    }

    public <T extends @Nullable Object> JavaRDD<T> parallelize(List<T> list) {
        return parallelize(list, defaultParallelism());
    }

    public <T extends @Nullable Object> JavaRDD<T> parallelize(List<T> list, int numSlices) {
        return new JavaRDD<>(sources().parallelize(list, numSlices, Object.class));
    }

    public <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> parallelizePairs(
            List<Tuple2<K, V>> list) {
        return parallelizePairs(list, defaultParallelism());
    }

    public <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> parallelizePairs(
            List<Tuple2<K, V>> list, int numSlices) {
        return new JavaPairRDD<>(sources().parallelize(list, numSlices, Tuple2.class));
    }

    public JavaDoubleRDD parallelizeDoubles(List<Double> list) {
        return parallelizeDoubles(list, defaultParallelism());
    }

    public JavaDoubleRDD parallelizeDoubles(List<Double> list, int numSlices) {
        return new JavaDoubleRDD(sources().parallelize(List.<Object>copyOf(list), numSlices, Object.class));
    }

    public <T extends @Nullable Object> JavaRDD<T> emptyRDD() {
        return new JavaRDD<>(sources().empty(Object.class));
    }

    @Override
    public SparkContext sc() {
        return sc;
    }

    @SuppressWarnings("unchecked") // Only reads the array.
    public <T extends @Nullable Object> JavaRDD<T> union(JavaRDD<T>... rdds) {
        return new JavaRDD<>(
                sources().union(Arrays.stream(rdds).map(JavaRDD::rdd).toList()));
    }

    @SuppressWarnings("unchecked") // Only reads the array.
    public <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> union(JavaPairRDD<K, V>... rdds) {
        return new JavaPairRDD<>(
                sources().union(Arrays.stream(rdds).map(JavaPairRDD::rdd).toList()));
    }

    public JavaDoubleRDD union(JavaDoubleRDD... rdds) {
        return new JavaDoubleRDD(
                sources().union(Arrays.stream(rdds).map(JavaDoubleRDD::srdd).toList()));
    }

    /** Serialises the value now. It must not be changed afterwards. */
    public <T extends @Nullable Object> Broadcast<T> broadcast(T value) {
        return sc.broadcast(value, null);
    }

    public JavaSparkStatusTracker statusTracker() {
        return new JavaSparkStatusTracker(sc);
    }

    /** Always empty: an application gets no resources but cores and memory. */
    public Map<String, ResourceInformation> resources() {
        return Map.of();
    }

    public List<String> jars() {
        return sc.jarList();
    }

    public Optional<String> getSparkHome() {
        return Untyped.optional(sc.getSparkHome());
    }

    public Optional<String> getCheckpointDir() {
        return Untyped.optional(sc.getCheckpointDir());
    }

    /** By id. */
    public Map<Integer, JavaRDD<?>> getPersistentRDDs() {
        Map<Integer, JavaRDD<?>> persisted = new TreeMap<>();
        sources().persisted().forEach(rdd -> persisted.put(rdd.id(), new JavaRDD<>(rdd)));
        return persisted;
    }

    public Set<String> getJobTags() {
        return sc.jobTags();
    }

    public void setJobGroup(String groupId, @Nullable String description) {
        setJobGroup(groupId, description, false);
    }

    // SparkContext describes the rest.

    public Integer defaultParallelism() {
        return sc.defaultParallelism();
    }

    @Override
    public Integer defaultMinPartitions() {
        return sc.defaultMinPartitions();
    }

    public Configuration hadoopConfiguration() {
        return sc.hadoopConfiguration();
    }

    public SparkConf getConf() {
        return sc.getConf();
    }

    public ReadOnlySparkConf getReadOnlyConf() {
        return sc.getReadOnlyConf();
    }

    public SparkEnv env() {
        return sc.env();
    }

    public String master() {
        return sc.master();
    }

    public String appName() {
        return sc.appName();
    }

    public String sparkUser() {
        return sc.sparkUser();
    }

    public Boolean isLocal() {
        return sc.isLocal();
    }

    public Long startTime() {
        return sc.startTime();
    }

    public String version() {
        return sc.version();
    }

    public void setLogLevel(String logLevel) {
        sc.setLogLevel(logLevel);
    }

    public void addFile(String path) {
        sc.addFile(path);
    }

    public void addFile(String path, boolean recursive) {
        sc.addFile(path, recursive);
    }

    public void addJar(String path) {
        sc.addJar(path);
    }

    public void setCheckpointDir(@Nullable String dir) {
        sc.setCheckpointDir(dir);
    }

    public void setCallSite(String site) {
        sc.setCallSite(site);
    }

    public void clearCallSite() {
        sc.clearCallSite();
    }

    public void setLocalProperty(String key, @Nullable String value) {
        sc.setLocalProperty(key, value);
    }

    public @Nullable String getLocalProperty(String key) {
        return sc.getLocalProperty(key);
    }

    public void setJobDescription(@Nullable String value) {
        sc.setJobDescription(value);
    }

    public void setJobGroup(String groupId, @Nullable String description, boolean interruptOnCancel) {
        sc.setJobGroup(groupId, description, interruptOnCancel);
    }

    public void clearJobGroup() {
        sc.clearJobGroup();
    }

    public void setInterruptOnCancel(boolean interruptOnCancel) {
        sc.setInterruptOnCancel(interruptOnCancel);
    }

    public void addJobTag(String tag) {
        sc.addJobTag(tag);
    }

    public void removeJobTag(String tag) {
        sc.removeJobTag(tag);
    }

    public void clearJobTags() {
        sc.clearJobTags();
    }

    public void cancelJobGroup(String groupId) {
        sc.cancelJobGroup(groupId);
    }

    public void cancelJobGroup(String groupId, String reason) {
        sc.cancelJobGroup(groupId, reason);
    }

    public void cancelJobsWithTag(String tag) {
        sc.cancelJobsWithTag(tag);
    }

    public void cancelJobsWithTag(String tag, String reason) {
        sc.cancelJobsWithTag(tag, reason);
    }

    public void cancelAllJobs() {
        sc.cancelAllJobs();
    }

    public void stop() {
        sc.stop();
    }

    public void stop(int exitCode) {
        sc.stop(exitCode);
    }

    @Override
    public void close() {
        stop();
    }
}
