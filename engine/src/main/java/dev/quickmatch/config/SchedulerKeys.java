package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of scheduling and of recovery. */
public final class SchedulerKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Integer> TASK_CPUS =
            define("spark.task.cpus", "1", Values::positive, "Cores that each task takes of its executor's.");
    public static final Setting<Boolean> FAIR = define(
            "spark.scheduler.mode",
            "FIFO",
            Pool::isFair,
            "FIFO gives slots to the earliest job; FAIR shares them between pools, and between a pool's jobs.");
    public static final Setting<String> ALLOCATION_FILE = define(
            "spark.scheduler.allocation.file",
            null,
            String::strip,
            "An XML file of pools for FAIR; fairscheduler.xml on the class path if unset.");
    public static final Setting<Integer> MAX_TASK_FAILURES = define(
            "spark.task.maxFailures",
            "4",
            Values::positive,
            "Failures of one task that fail its job. Local masters take it from local[K,F].");
    public static final Setting<Integer> MAX_STAGE_ATTEMPTS = define(
            "spark.stage.maxConsecutiveAttempts",
            "4",
            Values::positive,
            "Times in a row that a stage may fail to fetch its input.");
    public static final Setting<Duration> LOCALITY_WAIT = define(
            "spark.locality.wait",
            "3s",
            Values::millis,
            "How long tasks wait at each level for a slot near their data.");
    public static final Setting<Duration> LOCALITY_WAIT_PROCESS = define(
            "spark.locality.wait.process",
            null,
            Values::millis,
            "How long a task waits for the executor that caches its input; spark.locality.wait if unset.");
    public static final Setting<Duration> LOCALITY_WAIT_NODE = define(
            "spark.locality.wait.node",
            null,
            Values::millis,
            "How long a task waits for a host that holds its input; spark.locality.wait if unset.");
    public static final Setting<Duration> LOCALITY_WAIT_RACK = define(
            "spark.locality.wait.rack",
            null,
            Values::millis,
            "How long a task waits for a rack that holds its input; spark.locality.wait if unset.");
    public static final Setting<Double> MIN_REGISTERED_RATIO = define(
            "spark.scheduler.minRegisteredResourcesRatio",
            "0.8",
            Values::fraction,
            "The share of executors that must be up before tasks run away from their data.");
    public static final Setting<Duration> MAX_REGISTERED_WAIT = define(
            "spark.scheduler.maxRegisteredResourcesWaitingTime",
            "30s",
            Values::millis,
            "The longest that tasks wait for the executors that spark.scheduler.minRegisteredResourcesRatio asks"
                    + " for.");

    public static final Setting<Boolean> EXCLUSION = define(
            "spark.excludeOnFailure.enabled",
            "true",
            Values::bool,
            "Whether executors and hosts that keep failing are avoided.");
    public static final Setting<Integer> EXCLUSION_FAILURES = define(
            "spark.excludeOnFailure.application.maxFailedTasksPerExecutor",
            "2",
            Values::positive,
            "Failed fetches from an executor, and tasks that threw there but not elsewhere, after which it is avoided.");
    public static final Setting<Integer> EXCLUSION_EXECUTORS = define(
            "spark.excludeOnFailure.application.maxFailedExecutorsPerNode",
            "2",
            Values::positive,
            "How many of a host's executors must be avoided before the whole host is.");
    public static final Setting<Duration> EXCLUSION_TIMEOUT = define(
            "spark.excludeOnFailure.timeout",
            "5min",
            Values::millis,
            "How long an executor or a host that keeps failing is avoided.");

    public static final Setting<Boolean> SPECULATION =
            define("spark.speculation", "false", Values::bool, "Whether a slow task gets a copy on another host.");
    public static final Setting<Double> SPECULATION_QUANTILE = define(
            "spark.speculation.quantile",
            "0.9",
            Values::fraction,
            "The share of a stage's tasks that must have ended before their median duration tells which are slow.");
    public static final Setting<Double> SPECULATION_MULTIPLIER = define(
            "spark.speculation.multiplier",
            "3",
            Values::number,
            "A task is slow once it has run this many times the median duration of its stage's ended tasks.");
    public static final Setting<Duration> SPECULATION_MIN_RUNTIME = define(
            "spark.speculation.minTaskRuntime",
            "100ms",
            Values::millis,
            "The duration under which speculation takes no task for slow.");
    public static final Setting<Duration> SPECULATION_THRESHOLD = define(
            "spark.speculation.task.duration.threshold",
            null,
            Values::millis,
            "The duration that makes a task slow while too few have ended to have a median.");

    private SchedulerKeys() {}

    static List<Setting<?>> all() {
        return ALL;
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
