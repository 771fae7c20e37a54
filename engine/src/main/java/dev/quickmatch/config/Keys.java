package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of the engine and the launcher. The other {@code Keys} classes hold those of one subject each. */
public final class Keys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Master> MASTER = define("spark.master", null, Master::parse, "Where executors run.");
    public static final Setting<Master.DeployMode> DEPLOY_MODE = define(
            "spark.submit.deployMode",
            "client",
            Master.DeployMode::parse,
            "Where the driver runs on a cluster: client or cluster.");
    public static final Setting<String> APP_NAME =
            define("spark.app.name", null, text -> text, "The application's name.");
    public static final Setting<String> APP_ID =
            define("spark.app.id", null, text -> text, "The application's id, which the context sets.");
    public static final Setting<String> ATTEMPT_ID = define(
            "spark.app.attempt.id",
            null,
            text -> text,
            "The number of the application's attempt, which a cluster-mode context sets.");
    public static final Setting<Boolean> EXIT_AFTER_MAIN = define(
            "spark.submit.callSystemExitOnMainExit",
            "false",
            Values::bool,
            "Whether spark-submit exits when main returns, without waiting for the program's other threads.");
    public static final Setting<List<String>> JARS =
            define("spark.jars", "", Values::list, "Jars for the driver and the executors.");
    public static final Setting<List<String>> FILES =
            define("spark.files", "", Values::list, "Files for SparkFiles.get, each a path or path#alias.");
    public static final Setting<List<String>> ARCHIVES = define(
            "spark.archives", "", Values::list, "Archives to unpack for SparkFiles.get, each a path or path#alias.");
    public static final Setting<List<String>> LOCAL_DIRS = define(
            "spark.local.dir",
            null,
            Values::list,
            "Folders for spills and shuffles; Java's temporary folder if unset. YARN chooses its own.");
    public static final Setting<String> LOG_LEVEL =
            define("spark.log.level", null, Logging::level, "The log level of the driver and the executors.");

    public static final Setting<Long> DRIVER_MEMORY_MIB =
            define("spark.driver.memory", "1g", Values::heapMib, "The driver's heap.");
    public static final Setting<List<String>> DRIVER_JAVA_OPTIONS =
            define("spark.driver.extraJavaOptions", "", Values::words, "More options for the driver's JVM.");
    public static final Setting<String> DRIVER_CLASS_PATH =
            define("spark.driver.extraClassPath", "", text -> text, "Entries to put first on the driver's class path.");
    public static final Setting<Boolean> DRIVER_JARS_FIRST = define(
            "spark.driver.userClassPathFirst",
            "true",
            Values::bool,
            "Whether a job's own libraries win over those that Quickmatch provides, in the driver and under local masters.");
    public static final Setting<String> DRIVER_LIBRARY_PATH = define(
            "spark.driver.extraLibraryPath", "", text -> text, "Folders to put first on the driver's LD_LIBRARY_PATH.");
    public static final Setting<String> DRIVER_HOST = define(
            "spark.driver.host", null, String::strip, "The address at which executors reach a client-mode driver.");
    public static final Setting<String> DRIVER_BIND_ADDRESS = define(
            "spark.driver.bindAddress",
            null,
            String::strip,
            "The address that a client-mode driver listens on, if not spark.driver.host.");
    public static final Setting<Integer> DRIVER_PORT =
            define("spark.driver.port", "0", Values::port, "The driver's port; 0 takes a free one.");
    public static final Setting<Long> MAX_RESULT_BYTES = define(
            "spark.driver.maxResultSize",
            "1g",
            text -> Values.bytes(text, 1),
            "The most that one job may return to the driver; 0 for no limit.");

    public static final Setting<Long> EXECUTOR_MEMORY_MIB =
            define("spark.executor.memory", "1g", Values::heapMib, "An executor's heap on a cluster.");
    public static final Setting<Integer> EXECUTOR_CORES = define(
            "spark.executor.cores",
            "1",
            Values::positive,
            "Tasks that an executor on a cluster runs at once. If unset, a standalone one takes its worker's free cores.");
    public static final Setting<Integer> EXECUTOR_INSTANCES = define(
            "spark.executor.instances",
            "2",
            text -> Values.integer(text, 0, Integer.MAX_VALUE),
            "Executors to run on YARN; if set, the most on a standalone cluster. It may be 0 under dynamic allocation.");
    public static final Setting<List<String>> EXECUTOR_JAVA_OPTIONS =
            define("spark.executor.extraJavaOptions", "", Values::words, "More options for executors' JVMs.");
    public static final Setting<String> EXECUTOR_CLASS_PATH = define(
            "spark.executor.extraClassPath", "", text -> text, "Entries to put first on executors' class paths.");
    public static final Setting<Boolean> EXECUTOR_JARS_FIRST = define(
            "spark.executor.userClassPathFirst",
            "true",
            Values::bool,
            "Whether a job's own libraries win over those that Quickmatch provides, in executors' processes.");
    public static final Setting<Integer> MAX_EXECUTOR_FAILURES = define(
            "spark.executor.maxNumFailures",
            null,
            Values::positive,
            "Executor failures that fail the application; if unset, twice the executors and at least 3.");
    public static final Setting<Duration> PLACEMENT_WAIT = define(
            "quickmatch.executor.placementWait",
            "5s",
            Values::millis,
            "How long a new context waits for its first job, to ask for executors where that job's input is.");

    public static final Setting<Integer> DEFAULT_PARALLELISM = define(
            "spark.default.parallelism",
            null,
            Values::positive,
            "Partitions of parallelize and of shuffles that name no count.");

    public static final Setting<Double> MEMORY_FRACTION = define(
            "spark.memory.fraction",
            "0.6",
            Values::fraction,
            "The share of an executor's heap for tables, buffers, shuffle output and cache.");
    public static final Setting<Long> MEMORY_BUDGET_BYTES = define(
            "quickmatch.memory.budget",
            null,
            text -> Values.bytes(text, 1),
            "An executor's memory for tables, buffers, shuffle output and cache, as a size. It overrides"
                    + " spark.memory.fraction.");
    public static final Setting<Boolean> SHUFFLE_COMPRESS = define(
            "spark.shuffle.compress",
            "true",
            Values::bool,
            "Whether shuffle data is compressed on disk and between hosts, where that shrinks it.");
    public static final Setting<Long> MAX_BYTES_IN_FLIGHT = define(
            "spark.reducer.maxSizeInFlight",
            "48m",
            text -> Values.bytes(text, Values.MIB),
            "Shuffle data that one task fetches ahead.");
    public static final Setting<List<String>> EXTRA_LISTENERS = define(
            "spark.extraListeners",
            "",
            Values::list,
            "Subclasses of `SparkListener` to add when the context starts, each with a constructor that takes a `SparkConf` or nothing.");
    public static final Setting<String> SCALA_VERSION = define(
            "quickmatch.scala.version",
            null,
            text -> Values.oneOf(text, "2.13", "2.12"),
            "The Scala that `spark-submit` runs the job on: 2.13 or 2.12. Without it, the job's jars decide.");
    public static final Setting<String> SHELL_LANGUAGE = define(
            "quickmatch.shell.language",
            "java",
            text -> Values.oneOf(text, "java", "scala"),
            "The language of `spark-shell`: java or scala.");
    public static final Setting<Boolean> FAST_PATHS = define(
            "quickmatch.fastPaths",
            "true",
            Values::bool,
            "Set to false to run without copied operator classes, learnt shapes, unboxed tables and key prefixes.");

    /** What follows this prefix is a key of Hadoop's configuration. */
    public static final String HADOOP_PREFIX = "spark.hadoop.";

    /** The same, with {@code hive.} before it. */
    public static final String HIVE_PREFIX = "spark.hive.";

    /** What follows this prefix is an environment variable of executors. */
    public static final String EXECUTOR_ENV_PREFIX = "spark.executorEnv.";

    private Keys() {}

    public static List<Setting<?>> all() {
        return bySubject().values().stream().flatMap(List::stream).toList();
    }

    /** Under the headings of the settings page. */
    static Map<String, List<Setting<?>>> bySubject() {
        Map<String, List<Setting<?>>> subjects = new LinkedHashMap<>();
        subjects.put("Application, executors and memory", ALL);
        subjects.put("Packages", PackageKeys.all());
        subjects.put("Scheduling and recovery", SchedulerKeys.all());
        subjects.put("Allocation of executors", AllocationKeys.all());
        subjects.put("Caching, checkpoints and broadcasts", StorageKeys.all());
        subjects.put("Input and output", FileKeys.all());
        subjects.put("Serialisation", SerialKeys.all());
        subjects.put("Python", PythonKeys.all());
        subjects.put("Network", NetworkKeys.all());
        subjects.put("Monitoring", UiKeys.all());
        subjects.put("History server", HistoryKeys.all());
        subjects.put("YARN", YarnKeys.all());
        subjects.put("Standalone cluster", StandaloneKeys.all());
        subjects.put("Kerberos, access lists and secrets", SecurityKeys.all());
        return subjects;
    }

    /** Whether a system property or a line of a defaults file is a setting. */
    public static boolean isSetting(String key) {
        return key.startsWith("spark.") || key.startsWith("quickmatch.");
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
