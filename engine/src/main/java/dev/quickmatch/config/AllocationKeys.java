package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of how many executors there are, and of where they may run. */
public final class AllocationKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Boolean> DYNAMIC = define(
            "spark.dynamicAllocation.enabled",
            "false",
            Values::bool,
            "Whether the number of executors follows the tasks, on every master but local.");
    public static final Setting<Integer> MIN_EXECUTORS =
            define("spark.dynamicAllocation.minExecutors", "0", AllocationKeys::count, "The fewest executors to keep.");
    public static final Setting<Integer> MAX_EXECUTORS = define(
            "spark.dynamicAllocation.maxExecutors",
            null,
            Values::positive,
            "The most executors to ask for; no limit if unset.");
    public static final Setting<Integer> INITIAL_EXECUTORS = define(
            "spark.dynamicAllocation.initialExecutors",
            "0",
            AllocationKeys::count,
            "Executors to start with, unless the minimum or a given spark.executor.instances is more.");
    public static final Setting<Double> RATIO = define(
            "spark.dynamicAllocation.executorAllocationRatio",
            "1",
            AllocationKeys::share,
            "The share of running and waiting tasks to ask slots for.");
    public static final Setting<Duration> BACKLOG_TIMEOUT = define(
            "spark.dynamicAllocation.schedulerBacklogTimeout",
            "1s",
            AllocationKeys::seconds,
            "How long tasks wait before another executor is asked for.");
    public static final Setting<Duration> SUSTAINED_BACKLOG_TIMEOUT = define(
            "spark.dynamicAllocation.sustainedSchedulerBacklogTimeout",
            null,
            AllocationKeys::seconds,
            "The time between further requests for executors, each for twice as many;"
                    + " spark.dynamicAllocation.schedulerBacklogTimeout if unset.");
    public static final Setting<Duration> IDLE_TIMEOUT = define(
            "spark.dynamicAllocation.executorIdleTimeout",
            "60s",
            AllocationKeys::seconds,
            "The time without a task after which an executor that holds nothing is released.");
    public static final Setting<Duration> CACHED_IDLE_TIMEOUT = define(
            "spark.dynamicAllocation.cachedExecutorIdleTimeout",
            null,
            AllocationKeys::seconds,
            "The time without a task after which an executor is released though it caches partitions, if no"
                    + " running job reads them; never if unset.");
    public static final Setting<Duration> SHUFFLE_IDLE_TIMEOUT = define(
            "spark.dynamicAllocation.shuffleTracking.timeout",
            null,
            Values::millis,
            "The time without a task after which an executor is released though it holds map outputs, if no"
                    + " running job reads them; never if unset.");

    public static final Setting<Duration> FAILURE_VALIDITY = define(
            "spark.executor.failuresValidityInterval",
            null,
            Values::millis,
            "How long an executor's failure counts towards spark.executor.maxNumFailures; for ever if unset.");
    public static final Setting<String> NODE_LABEL = define(
            "spark.yarn.executor.nodeLabelExpression",
            null,
            AllocationKeys::label,
            "The YARN node label of the nodes on which executors run.");
    public static final Setting<List<String>> EXCLUDED_NODES =
            define("spark.yarn.exclude.nodes", "", Values::list, "Hosts on which YARN must start no executor.");
    public static final Setting<Boolean> EXCLUDE_FAILING_NODES = define(
            "spark.yarn.executor.launch.excludeOnFailure.enabled",
            "true",
            Values::bool,
            "Whether YARN is told to avoid nodes on which executors fail to start.");

    private AllocationKeys() {}

    static List<Setting<?>> all() {
        return ALL;
    }

    private static int count(String text) {
        return Values.integer(text, 0, Integer.MAX_VALUE);
    }

    private static double share(String text) {
        double share = Values.fraction(text);
        if (share == 0) {
            throw new NumberFormatException("expected a number above 0, and at most 1");
        }
        return share;
    }

    private static String label(String text) {
        if (text.contains("&&") || text.contains("||")) {
            throw new IllegalArgumentException("expected one label, since YARN takes no && or ||");
        }
        return text.strip();
    }

    private static Duration seconds(String text) {
        return Values.duration(text, TimeUnit.SECONDS);
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
