package org.apache.spark;

import dev.quickmatch.base.Internal;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Version;
import dev.quickmatch.driver.application.Driver;
import dev.quickmatch.driver.coordination.Accumulators;
import dev.quickmatch.driver.coordination.LocalProperties;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.SourceRDDs;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.DoubleAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** A running application, as {@code JavaSparkContext.sc()} gives it. A JVM has one at a time; any thread may use it. */
public class SparkContext {
    private static final String SPARK_HOME = "spark.home";

    /** A call site is the line that called into one of these. */
    private static final Set<String> API_PACKAGES =
            Set.of("org.apache.spark", "org.apache.spark.rdd", "org.apache.spark.api.java");

    private static volatile @Nullable SparkContext latest;

    private final Driver driver;
    private final long startTime = System.currentTimeMillis();

    /** Takes all its settings from {@code spark-submit}. */
    public SparkContext() {
        this(new SparkConf());
    }

    @SuppressWarnings("StaticAssignmentInConstructor") // Only one context can run.
    public SparkContext(SparkConf conf) {
        driver = Driver.start(new Settings(conf.getAllAsJavaMap()), API_PACKAGES);
        latest = this;
    }

    public SparkContext(String master, String appName) {
        this(master, appName, new SparkConf());
    }

    public SparkContext(String master, String appName, SparkConf conf) {
        this(conf.clone().setMaster(master).setAppName(appName));
    }

    public static SparkContext getOrCreate() {
        return getOrCreate(new SparkConf());
    }

    /** The running context, whatever its settings, or else a new one. */
    public static synchronized SparkContext getOrCreate(SparkConf conf) {
        return active().orElseGet(() -> new SparkContext(conf));
    }

    static Optional<SparkContext> active() {
        return Optional.ofNullable(latest).filter(context -> !context.isStopped());
    }

    @Internal
    public Accumulators accumulators() {
        return driver.accumulators();
    }

    @Internal
    public SourceRDDs sources() {
        return new SourceRDDs(this, driver.rdds());
    }

    @Internal
    public <T extends @Nullable Object> Broadcast<T> broadcast(T value) {
        return new EngineBroadcast<>(driver.broadcast(value));
    }

    @Internal
    public List<String> jarList() {
        return driver.jars();
    }

    @Internal
    public Set<String> jobTags() {
        return driver.localProperties().tags();
    }

    public SparkEnv env() {
        return new SparkEnv("driver", driver.settings());
    }

    /** Returns a copy of the settings. */
    public SparkConf getConf() {
        return env().conf();
    }

    /** Returns a copy of the settings. */
    public SparkConf conf() {
        return getConf();
    }

    public ReadOnlySparkConf getReadOnlyConf() {
        return getConf();
    }

    public String master() {
        return getConf().get(Keys.MASTER.key());
    }

    public String deployMode() {
        return driver.settings().get(Keys.DEPLOY_MODE).name().toLowerCase(Locale.ROOT);
    }

    public String appName() {
        return driver.settings().get(Keys.APP_NAME);
    }

    public String applicationId() {
        return driver.settings().get(Keys.APP_ID);
    }

    /** The number of the attempt, from 1. Only a cluster-mode driver has one. */
    public Option<String> applicationAttemptId() {
        return Option.apply(driver.settings().find(Keys.ATTEMPT_ID).orElse(null));
    }

    /** On YARN, its address at the proxy. Empty if it is off, or found no port. */
    public Option<String> uiWebUrl() {
        return Option.apply(driver.uiUrl().orElse(null));
    }

    public boolean isLocal() {
        return driver.isLocal();
    }

    public boolean isStopped() {
        return driver.isStopped();
    }

    public long startTime() {
        return startTime;
    }

    /** Returns the release of Spark whose API this is. */
    public String version() {
        return Version.SPARK_API;
    }

    public String sparkUser() {
        try {
            return Objects.requireNonNullElse(
                    System.getenv("SPARK_USER"),
                    UserGroupInformation.getCurrentUser().getShortUserName());
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    public Option<String> getSparkHome() {
        return Option.apply(driver.settings().values().getOrDefault(SPARK_HOME, System.getenv("SPARK_HOME")));
    }

    /** In MiB. */
    public int executorMemory() {
        return Math.toIntExact(driver.settings().get(Keys.EXECUTOR_MEMORY_MIB));
    }

    public int defaultParallelism() {
        return driver.rdds().defaultParallelism();
    }

    public int defaultMinPartitions() {
        return Math.min(2, defaultParallelism());
    }

    public Configuration hadoopConfiguration() {
        return driver.hadoopConfiguration();
    }

    /** Sets the level on the driver and on the executors. */
    public void setLogLevel(String logLevel) {
        driver.setLogLevel(logLevel);
    }

    public SparkStatusTracker statusTracker() {
        return new SparkStatusTracker(driver.history(), driver.coordinator()::executors);
    }

    public RDD<String> textFile(String path, int minPartitions) {
        return sources().textFile(path, minPartitions);
    }

    public void register(AccumulatorV2<?, ?> accumulator) {
        register(accumulator, null);
    }

    public void register(AccumulatorV2<?, ?> accumulator, @Nullable String name) {
        accumulator.register(this, Option.apply(name), false);
    }

    public LongAccumulator longAccumulator() {
        return longAccumulator(null);
    }

    public LongAccumulator longAccumulator(@Nullable String name) {
        return registered(new LongAccumulator(), name);
    }

    public DoubleAccumulator doubleAccumulator() {
        return doubleAccumulator(null);
    }

    public DoubleAccumulator doubleAccumulator(@Nullable String name) {
        return registered(new DoubleAccumulator(), name);
    }

    public <T extends @Nullable Object> CollectionAccumulator<T> collectionAccumulator() {
        return collectionAccumulator(null);
    }

    public <T extends @Nullable Object> CollectionAccumulator<T> collectionAccumulator(@Nullable String name) {
        return registered(new CollectionAccumulator<>(), name);
    }

    private <A extends AccumulatorV2<?, ?>> A registered(A accumulator, @Nullable String name) {
        register(accumulator, name);
        return accumulator;
    }

    public void addFile(String path) {
        addFile(path, false);
    }

    /** Later tasks find it, as it is now, through {@link SparkFiles#get}. A folder must be {@code recursive}. */
    public void addFile(String path, boolean recursive) {
        driver.addFile(path, recursive);
    }

    /** Later tasks can load its classes. */
    public void addJar(String path) {
        driver.addJar(path);
    }

    /** On a cluster it must be a folder that every executor can reach, as on HDFS. */
    public void setCheckpointDir(@Nullable String directory) {
        driver.rdds().checkpoints().setFolder(directory);
    }

    public Option<String> getCheckpointDir() {
        return Option.apply(driver.rdds().checkpoints().folder());
    }

    /** For the jobs of this thread, and of the threads that it makes afterwards. Null removes it. */
    public void setLocalProperty(String key, @Nullable String value) {
        driver.localProperties().set(key, value);
    }

    public @Nullable String getLocalProperty(String key) {
        return driver.localProperties().get(key);
    }

    /** Stands in for the program's line in this thread's RDDs, stages and errors. */
    public void setCallSite(String site) {
        setLocalProperty(LocalProperties.CALL_SITE, site);
    }

    public void clearCallSite() {
        setLocalProperty(LocalProperties.CALL_SITE, null);
    }

    public void setJobDescription(@Nullable String description) {
        setLocalProperty(LocalProperties.DESCRIPTION, description);
    }

    public void setJobGroup(String groupId, @Nullable String description, boolean interruptOnCancel) {
        setLocalProperty(LocalProperties.GROUP, groupId);
        setJobDescription(description);
        setInterruptOnCancel(interruptOnCancel);
    }

    public void clearJobGroup() {
        Stream.of(LocalProperties.GROUP, LocalProperties.DESCRIPTION, LocalProperties.INTERRUPT_ON_CANCEL)
                .forEach(key -> setLocalProperty(key, null));
    }

    /** Only noted: a cancelled task that does not end by itself is always interrupted. */
    public void setInterruptOnCancel(boolean interrupt) {
        setLocalProperty(LocalProperties.INTERRUPT_ON_CANCEL, Boolean.toString(interrupt));
    }

    public void addJobTag(String tag) {
        changeTags(tags -> tags.add(LocalProperties.checkTag(tag)));
    }

    public void removeJobTag(String tag) {
        changeTags(tags -> tags.remove(LocalProperties.checkTag(tag)));
    }

    public void clearJobTags() {
        changeTags(Set::clear);
    }

    private void changeTags(Consumer<Set<String>> change) {
        Set<String> tags = driver.localProperties().tags();
        change.accept(tags);
        driver.localProperties().setTags(tags);
    }

    public void cancelJobGroup(String groupId) {
        cancelJobGroup(groupId, "with its group " + groupId);
    }

    public void cancelJobGroup(String groupId, String reason) {
        driver.jobs().cancel(properties -> Objects.equals(groupId, properties.get(LocalProperties.GROUP)), reason);
    }

    public void cancelJobsWithTag(String tag) {
        cancelJobsWithTag(tag, "for its tag " + tag);
    }

    public void cancelJobsWithTag(String tag, String reason) {
        LocalProperties.checkTag(tag);
        driver.jobs().cancel(properties -> LocalProperties.tagsOf(properties).contains(tag), reason);
    }

    public void cancelJob(int jobId) {
        cancelJob(jobId, "by the program");
    }

    public void cancelJob(int jobId, String reason) {
        driver.jobs().cancelJob(jobId, reason);
    }

    public void cancelAllJobs() {
        driver.jobs().cancel(properties -> true, "with all other jobs");
    }

    public void stop() {
        stop(0);
    }

    /** On YARN, an exit code other than 0 makes the application a failure. */
    public void stop(int exitCode) {
        driver.stop(exitCode);
    }
}
