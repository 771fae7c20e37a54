package dev.quickmatch.scheduler;

import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.time.Duration;
import java.util.Optional;

/**
 * The settings of dynamic allocation.
 *
 * @param executorsPerTask what one running or waiting task adds to the need
 */
public record AllocationPolicy(
        int minExecutors, int initial, int maxExecutors, double executorsPerTask, Backlog backlog, Idle idle) {
    /** How long tasks wait before the first request, and between the later ones. */
    public record Backlog(long firstMillis, long laterMillis) {}

    /** How long an executor may be idle, by what it holds. {@link Long#MAX_VALUE} is for ever. */
    public record Idle(long emptyMillis, long cachedMillis, long shuffleMillis) {}

    /** Empty if the number of executors is fixed. Throws {@link UsageException} if the bounds contradict each other. */
    public static Optional<AllocationPolicy> of(Settings settings) {
        Master master = settings.get(Keys.MASTER);
        if (!settings.get(AllocationKeys.DYNAMIC) || master instanceof Master.Local) {
            return Optional.empty();
        }
        int maxExecutors = settings.find(AllocationKeys.MAX_EXECUTORS).orElse(Integer.MAX_VALUE);
        int minExecutors = given(settings, AllocationKeys.MIN_EXECUTORS, maxExecutors);
        int initial = Math.max(
                given(settings, AllocationKeys.INITIAL_EXECUTORS, maxExecutors),
                given(settings, Keys.EXECUTOR_INSTANCES, maxExecutors));
        int cores = settings.get(Keys.EXECUTOR_CORES);
        if (master instanceof Master.LocalCluster cluster) {
            maxExecutors = Math.min(maxExecutors, cluster.executors());
            cores = cluster.cores();
        }
        Duration backlog = settings.get(AllocationKeys.BACKLOG_TIMEOUT);
        return Optional.of(new AllocationPolicy(
                Math.min(minExecutors, maxExecutors),
                Math.min(Math.max(minExecutors, initial), maxExecutors),
                maxExecutors,
                settings.get(AllocationKeys.RATIO) / settings.slots(cores),
                new Backlog(
                        backlog.toMillis(),
                        settings.find(AllocationKeys.SUSTAINED_BACKLOG_TIMEOUT)
                                .orElse(backlog)
                                .toMillis()),
                new Idle(
                        millis(settings, AllocationKeys.IDLE_TIMEOUT),
                        millis(settings, AllocationKeys.CACHED_IDLE_TIMEOUT),
                        millis(settings, AllocationKeys.SHUFFLE_IDLE_TIMEOUT))));
    }

    /** The executors that so many tasks call for. */
    int neededFor(long tasks) {
        // The margin keeps a product that should be whole from being rounded up.
        double exact = (double) tasks * executorsPerTask - 1e-9;
        return (int) Math.max(tasks > 0 ? 1 : 0, Math.ceil(exact));
    }

    int bounded(long executors) {
        return (int) Math.max(minExecutors, Math.min(maxExecutors, executors));
    }

    /** The setting's value, or 0 unless the user has set it. Throws if it is above the maximum. */
    private static int given(Settings settings, Setting<Integer> count, int maxExecutors) {
        int value = settings.values().containsKey(count.key()) ? settings.get(count) : 0;
        if (value > maxExecutors) {
            throw new UsageException(count.key() + " is " + value + ", but " + AllocationKeys.MAX_EXECUTORS.key()
                    + " is " + maxExecutors + ". Lower the first, or raise the second.");
        }
        return value;
    }

    private static long millis(Settings settings, Setting<Duration> timeout) {
        return settings.find(timeout).map(Duration::toMillis).orElse(DelayScheduling.NEVER);
    }
}
