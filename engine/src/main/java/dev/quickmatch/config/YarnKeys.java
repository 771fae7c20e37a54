package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings that only the YARN modules read. */
public final class YarnKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<String> QUEUE = define("spark.yarn.queue", "default", String::strip, "The YARN queue.");
    public static final Setting<Integer> PRIORITY = define(
            "spark.yarn.priority",
            null,
            text -> Values.integer(text, 0, Integer.MAX_VALUE),
            "The application's priority in its queue, where higher goes first; the queue's default if unset.");
    public static final Setting<List<String>> TAGS =
            define("spark.yarn.tags", "", Values::list, "Tags by which YARN's tools can find the application.");
    public static final Setting<String> APPLICATION_TYPE = define(
            "spark.yarn.applicationType",
            "QUICKMATCH",
            String::strip,
            "The type under which YARN lists the application.");
    public static final Setting<Integer> MAX_APP_ATTEMPTS = define(
            "spark.yarn.maxAppAttempts",
            null,
            Values::positive,
            "How many ApplicationMasters YARN may start for one application; if unset, the cluster's limit.");
    public static final Setting<Duration> ATTEMPT_VALIDITY = define(
            "spark.yarn.am.attemptFailuresValidityInterval",
            null,
            Values::millis,
            "How long a lost ApplicationMaster counts against spark.yarn.maxAppAttempts; if unset, for ever.");
    public static final Setting<Boolean> WAIT_FOR_COMPLETION = define(
            "spark.yarn.submit.waitAppCompletion",
            "true",
            Values::bool,
            "Whether spark-submit follows a cluster-mode application to its end, or exits once YARN has it.");
    public static final Setting<Duration> ANSWER_TIMEOUT = define(
            "quickmatch.yarn.answerTimeout",
            "15s",
            Values::millis,
            "How long the submitter waits for the first answer of the ResourceManager, and of each file system.");

    public static final Setting<String> STAGING_DIR = define(
            "spark.yarn.stagingDir",
            null,
            String::strip,
            "The folder under which each user's jars are staged; the user's home on HDFS if unset.");
    public static final Setting<Boolean> CLUSTER_CLASS_PATH = define(
            "spark.yarn.populateHadoopClasspath",
            "true",
            Values::bool,
            "Whether the jars of `yarn.application.classpath` and `mapreduce.application.classpath` follow Quickmatch's on the class path.");
    public static final Setting<List<String>> DIST_JARS =
            define("spark.yarn.dist.jars", "", Values::list, "Jars to add to spark.jars, on YARN only.");
    public static final Setting<List<String>> DIST_FILES =
            define("spark.yarn.dist.files", "", Values::list, "Files to add to spark.files, on YARN only.");
    public static final Setting<List<String>> DIST_ARCHIVES =
            define("spark.yarn.dist.archives", "", Values::list, "Archives to add to spark.archives, on YARN only.");

    public static final Setting<Long> EXECUTOR_OVERHEAD_MIB = define(
            "spark.executor.memoryOverhead",
            null,
            YarnKeys::mib,
            "What an executor's container has beyond the heap; if unset, spark.executor.memoryOverheadFactor and"
                    + " spark.executor.minMemoryOverhead decide.");
    public static final Setting<Double> EXECUTOR_OVERHEAD_FACTOR = define(
            "spark.executor.memoryOverheadFactor",
            "0.1",
            Values::number,
            "An executor's memory overhead, as a multiple of its heap.");
    public static final Setting<Long> EXECUTOR_LEAST_OVERHEAD_MIB = define(
            "spark.executor.minMemoryOverhead",
            "384m",
            YarnKeys::mib,
            "The least overhead that spark.executor.memoryOverheadFactor may give.");
    public static final Setting<String> EXECUTOR_LIBRARY_PATH = define(
            "spark.executor.extraLibraryPath", "", text -> text, "Folders to put first on executors' LD_LIBRARY_PATH.");

    public static final Setting<Integer> DRIVER_CORES =
            define("spark.driver.cores", "1", Values::positive, "The cores of a cluster-mode driver.");
    public static final Setting<Long> DRIVER_OVERHEAD_MIB = define(
            "spark.driver.memoryOverhead",
            null,
            YarnKeys::mib,
            "What a cluster-mode driver's container has beyond the heap; if unset,"
                    + " spark.driver.memoryOverheadFactor and spark.driver.minMemoryOverhead decide.");
    public static final Setting<Double> DRIVER_OVERHEAD_FACTOR = define(
            "spark.driver.memoryOverheadFactor",
            "0.1",
            Values::number,
            "The driver's memory overhead, as a multiple of its heap.");
    public static final Setting<Long> DRIVER_LEAST_OVERHEAD_MIB = define(
            "spark.driver.minMemoryOverhead",
            "384m",
            YarnKeys::mib,
            "The least overhead that spark.driver.memoryOverheadFactor may give.");

    public static final Setting<Long> MASTER_MEMORY_MIB =
            define("spark.yarn.am.memory", "512m", Values::heapMib, "The heap of a client-mode ApplicationMaster.");
    public static final Setting<Long> MASTER_OVERHEAD_MIB = define(
            "spark.yarn.am.memoryOverhead",
            null,
            YarnKeys::mib,
            "What a client-mode ApplicationMaster's container has beyond the heap; if unset, the driver's"
                    + " overhead factor and minimum decide.");
    public static final Setting<Integer> MASTER_CORES = define(
            "spark.yarn.am.cores", "1", Values::positive, "The cores of a client-mode ApplicationMaster's container.");
    public static final Setting<List<String>> MASTER_JAVA_OPTIONS = define(
            "spark.yarn.am.extraJavaOptions",
            "",
            Values::words,
            "More options for a client-mode ApplicationMaster's JVM.");
    public static final Setting<String> MASTER_LIBRARY_PATH = define(
            "spark.yarn.am.extraLibraryPath",
            "",
            text -> text,
            "Folders to put first on a client-mode ApplicationMaster's LD_LIBRARY_PATH.");
    public static final Setting<String> MASTER_LABEL = define(
            "spark.yarn.am.nodeLabelExpression",
            null,
            String::strip,
            "The label of the nodes that may run the ApplicationMaster, in either mode; the queue's default if unset.");

    /** What follows this prefix is an environment variable of the ApplicationMaster. */
    public static final String MASTER_ENV_PREFIX = "spark.yarn.appMasterEnv.";

    private YarnKeys() {}

    static List<Setting<?>> all() {
        return List.copyOf(ALL);
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }

    private static long mib(String text) {
        return Values.bytes(text, Values.MIB) / Values.MIB;
    }
}
