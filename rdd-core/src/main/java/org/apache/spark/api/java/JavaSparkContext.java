package org.apache.spark.api.java;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.Version;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.driver.Driver;
import dev.quickmatch.driver.Sources;
import java.io.Closeable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A running application, and the source of its RDDs. A JVM has one at a time; any thread may use it. */
public class JavaSparkContext extends FileReading implements Closeable {
    private final Driver driver;
    private final long startTime = System.currentTimeMillis();

    /** Takes all its settings from {@code spark-submit}. */
    public JavaSparkContext() {
        this(new SparkConf());
    }

    public JavaSparkContext(SparkConf conf) {
        driver = Driver.start(new Settings(conf.getAllAsJavaMap()));
    }

    public JavaSparkContext(String master, String appName) {
        this(master, appName, new SparkConf());
    }

    public JavaSparkContext(String master, String appName, SparkConf conf) {
        this(conf.setMaster(master).setAppName(appName));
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
        this(master, appName, confOf(jars, environment));
    }

    private static SparkConf confOf(String[] jars, Map<String, String> environment) {
        SparkConf conf = jars.length == 0 ? new SparkConf() : new SparkConf().setJars(jars);
        environment.forEach(conf::setExecutorEnv);
        return conf;
    }

    /** Returns the jar that a class came from, or nothing if it came from a folder. */
    public static String[] jarOfClass(Class<?> cls) {
        CodeSource source = cls.getProtectionDomain().getCodeSource();
        return Stream.ofNullable(source == null ? null : source.getLocation())
                .flatMap(url -> SharedFile.parse(url.toString()).localPath().stream())
                .filter(Files::isRegularFile)
                .map(Path::toString)
                .toArray(String[]::new);
    }

    public static String[] jarOfObject(Object obj) {
        return jarOfClass(obj.getClass());
    }

    public <T extends @Nullable Object> JavaRDD<T> parallelize(List<T> list) {
        return parallelize(list, defaultParallelism());
    }

    public <T extends @Nullable Object> JavaRDD<T> parallelize(List<T> list, int numSlices) {
        return new JavaRDD<>(Sources.parallelize(driver, list, numSlices));
    }

    public <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> parallelizePairs(
            List<Tuple2<K, V>> list) {
        return JavaPairRDD.fromJavaRDD(parallelize(list));
    }

    public <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> parallelizePairs(
            List<Tuple2<K, V>> list, int numSlices) {
        return JavaPairRDD.fromJavaRDD(parallelize(list, numSlices));
    }

    public <T extends @Nullable Object> JavaRDD<T> emptyRDD() {
        return new JavaRDD<>(Sources.empty(driver));
    }

    @Override
    Driver driver() {
        return driver;
    }

    @SuppressWarnings("unchecked") // Only reads the array.
    public <T extends @Nullable Object> JavaRDD<T> union(JavaRDD<T>... rdds) {
        return new JavaRDD<>(
                Dataset.union(Arrays.stream(rdds).map(JavaRDD::data).toList()));
    }

    @SuppressWarnings("unchecked") // Only reads the array.
    public <K extends @Nullable Object, V extends @Nullable Object> JavaPairRDD<K, V> union(JavaPairRDD<K, V>... rdds) {
        return new JavaPairRDD<>(
                Dataset.union(Arrays.stream(rdds).map(JavaPairRDD::data).toList()));
    }

    /** Serialises the value now. It must not be changed afterwards. */
    public <T extends @Nullable Object> Broadcast<T> broadcast(T value) {
        return driver.broadcast(value);
    }

    public Integer defaultParallelism() {
        return driver.defaultParallelism();
    }

    @Override
    public Integer defaultMinPartitions() {
        return Math.min(2, driver.defaultParallelism());
    }

    public Configuration hadoopConfiguration() {
        return driver.hadoopConfiguration();
    }

    /** Returns a copy of the settings. */
    public SparkConf getConf() {
        SparkConf conf = new SparkConf(false);
        driver.settings().values().forEach(conf::set);
        return conf;
    }

    public String master() {
        return getConf().get(Keys.MASTER.key());
    }

    public String appName() {
        return driver.settings().get(Keys.APP_NAME);
    }

    public List<String> jars() {
        return driver.settings().get(Keys.JARS);
    }

    public Boolean isLocal() {
        return driver.isLocal();
    }

    public Long startTime() {
        return startTime;
    }

    /** Returns the release of Spark whose API this is. */
    public String version() {
        return Version.SPARK_API;
    }

    /** Sets the level on the driver and on the executors. */
    public void setLogLevel(String logLevel) {
        driver.setLogLevel(logLevel);
    }

    public void stop() {
        stop(0);
    }

    /** On YARN, an exit code other than 0 makes the application a failure. */
    public void stop(int exitCode) {
        driver.stop(exitCode);
    }

    @Override
    public void close() {
        stop();
    }
}
