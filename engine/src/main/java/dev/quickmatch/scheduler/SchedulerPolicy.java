package dev.quickmatch.scheduler;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Pool;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler's settings.
 *
 * @param localityWaitMillis the wait for the process, the host and the rack, in that order
 * @param maxResultBytes 0 for no limit
 * @param speculation null if it is off
 * @param pools the configured pools; null unless scheduling is fair
 * @param allocation null unless it is dynamic
 */
public record SchedulerPolicy(
        int maxTaskFailures,
        int maxStageAttempts,
        List<Long> localityWaitMillis,
        long maxResultBytes,
        Exclusion exclusion,
        @Nullable Speculation speculation,
        @Nullable Map<String, Pool> pools,
        @Nullable AllocationPolicy allocation,
        HandOverTo handOverTo) {
    /** Where a leaving executor's data goes. */
    public enum HandOverTo {
        NOWHERE,
        EXECUTORS,
        STORE
    }

    public record Exclusion(boolean enabled, int failuresPerExecutor, int executorsPerHost, long timeoutMillis) {}

    /** {@code thresholdMillis} is what makes a task slow until enough tasks have ended to give a median. */
    public record Speculation(double quantile, double multiplier, long minRuntimeMillis, long thresholdMillis) {}

    public static SchedulerPolicy of(Settings settings, Map<String, Pool> pools) {
        Duration wait = settings.get(SchedulerKeys.LOCALITY_WAIT);
        return new SchedulerPolicy(
                settings.get(Keys.MASTER) instanceof Master.Local local
                        ? local.maxFailures()
                        : settings.get(SchedulerKeys.MAX_TASK_FAILURES),
                settings.get(SchedulerKeys.MAX_STAGE_ATTEMPTS),
                Stream.of(
                                SchedulerKeys.LOCALITY_WAIT_PROCESS,
                                SchedulerKeys.LOCALITY_WAIT_NODE,
                                SchedulerKeys.LOCALITY_WAIT_RACK)
                        .map(level -> settings.find(level).orElse(wait).toMillis())
                        .toList(),
                settings.get(Keys.MAX_RESULT_BYTES),
                new Exclusion(
                        settings.get(SchedulerKeys.EXCLUSION),
                        settings.get(SchedulerKeys.EXCLUSION_FAILURES),
                        settings.get(SchedulerKeys.EXCLUSION_EXECUTORS),
                        settings.get(SchedulerKeys.EXCLUSION_TIMEOUT).toMillis()),
                settings.get(SchedulerKeys.SPECULATION) ? speculation(settings) : null,
                settings.get(SchedulerKeys.FAIR) ? pools : null,
                AllocationPolicy.of(settings).orElse(null),
                StorageKeys.fallbackStore(settings).isPresent()
                        ? HandOverTo.STORE
                        : StorageKeys.handsOver(settings) ? HandOverTo.EXECUTORS : HandOverTo.NOWHERE);
    }

    private static Speculation speculation(Settings settings) {
        return new Speculation(
                settings.get(SchedulerKeys.SPECULATION_QUANTILE),
                settings.get(SchedulerKeys.SPECULATION_MULTIPLIER),
                settings.get(SchedulerKeys.SPECULATION_MIN_RUNTIME).toMillis(),
                settings.find(SchedulerKeys.SPECULATION_THRESHOLD)
                        .map(Duration::toMillis)
                        .orElse(DelayScheduling.NEVER));
    }
}
