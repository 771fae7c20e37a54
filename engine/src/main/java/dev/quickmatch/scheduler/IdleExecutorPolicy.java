package dev.quickmatch.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Releases the executors that have been idle for long enough. An executor serves its own map outputs and cached
 * partitions, so what it holds decides how long that is, and is handed over first where that is possible. It leaves the {@link LiveExecutors} in the same step in which
 * it is found idle, so no task can be on its way to it.
 */
final class IdleExecutorPolicy {
    /** The time that a garbage collection gets to find data that is not worth handing over. */
    private static final long GC_MILLIS = 500;

    /** A time without tasks. It lasts while the count of tasks that the executor has taken stays the same. */
    private record IdlePeriod(long tasksTaken, long sinceMillis) {}

    private final AllocationPolicy.Idle limits;
    private final ActiveJobs activeJobs;
    private final LiveExecutors executors;
    private final DataLocations locations;
    private final HandOvers handOvers;
    private final Consumer<Command> commands;
    private Map<LiveExecutor, IdlePeriod> idlePeriods = Map.of();
    private boolean gcRequested;
    private long gcEndMillis = Long.MIN_VALUE;

    IdleExecutorPolicy(
            AllocationPolicy.Idle limits,
            ActiveJobs activeJobs,
            LiveExecutors executors,
            DataLocations locations,
            HandOvers handOvers,
            Consumer<Command> commands) {
        this.handOvers = handOvers;
        this.limits = limits;
        this.activeJobs = activeJobs;
        this.executors = executors;
        this.locations = locations;
        this.commands = commands;
    }

    /**
     * Releases idle executors, but keeps {@code kept} usable ones. Returns the time at which the next could be
     * released, or {@link DelayScheduling#NEVER}.
     */
    long release(int kept, long nowMillis) {
        observe(nowMillis);
        boolean noJobRuns = activeJobs.runnable().isEmpty();
        gcRequested &= noJobRuns;
        long nextMillis = DelayScheduling.NEVER;
        List<Map.Entry<LiveExecutor, IdlePeriod>> due = new ArrayList<>();
        for (Map.Entry<LiveExecutor, IdlePeriod> idle : idlePeriods.entrySet()) {
            long endMillis = idle.getValue().sinceMillis() + limits.emptyMillis();
            if (endMillis > nowMillis) {
                nextMillis = Math.min(nextMillis, endMillis);
            } else if (isSpare(idle.getKey(), kept)) {
                due.add(idle);
            }
        }
        if (due.isEmpty()) {
            return nextMillis;
        }
        Map<LiveExecutor, Long> keepTimes = keepTimes();
        due.sort(Comparator.comparing(
                        (Map.Entry<LiveExecutor, IdlePeriod> idle) -> keepTimes.getOrDefault(idle.getKey(), -1L))
                .thenComparing(idle -> idle.getKey().id()));
        for (Map.Entry<LiveExecutor, IdlePeriod> idle : due) {
            LiveExecutor executor = idle.getKey();
            if (!isSpare(executor, kept)) {
                continue;
            }
            long keepMillis = keepTimes.getOrDefault(executor, 0L);
            boolean expired = nowMillis - idle.getValue().sinceMillis() >= keepMillis;
            if (!expired && noJobRuns && !gcRequested) {
                gcRequested = true;
                gcEndMillis = nowMillis + GC_MILLIS;
                commands.accept(new Command.RunGc());
            }
            if (!expired && keepMillis != DelayScheduling.NEVER) {
                nextMillis = Math.min(nextMillis, idle.getValue().sinceMillis() + keepMillis);
            } else if (!expired && nowMillis < gcEndMillis) {
                nextMillis = Math.min(nextMillis, gcEndMillis);
            } else {
                HandOvers.Progress progress = handOvers.advance(executor, nowMillis);
                if (progress == HandOvers.Progress.DONE
                        || (expired && progress == HandOvers.Progress.IMPOSSIBLE && !handOvers.isRead(executor))) {
                    handOvers.retire(executor, nowMillis);
                }
            }
        }
        return nextMillis;
    }

    private boolean isSpare(LiveExecutor executor, int kept) {
        return executor.avoided || executors.usableCount() - handOvers.count() > kept;
    }

    private void observe(long nowMillis) {
        Map<LiveExecutor, IdlePeriod> current = new HashMap<>();
        for (LiveExecutor executor : executors.all()) {
            if (executor.attempts.isEmpty()) {
                IdlePeriod known = idlePeriods.get(executor);
                boolean lasts = known != null && known.tasksTaken() == executor.tasksTaken;
                current.put(executor, lasts ? known : new IdlePeriod(executor.tasksTaken, nowMillis));
            }
        }
        idlePeriods = current;
    }

    /**
     * For each executor that holds data, how long it must be idle before its release. For ever, if a running job may
     * read that data.
     */
    private Map<LiveExecutor, Long> keepTimes() {
        Set<ShuffleLocations> shuffles = new HashSet<>();
        Set<Integer> rdds = new HashSet<>();
        for (StageRun run : activeJobs.all()) {
            run.stage.plan().shufflesNeeded(step -> false).forEach(id -> shuffles.add(run.taskBuilder.input(id)));
            run.stage.plan().steps().forEach(step -> rdds.add(step.rdd()));
        }
        Map<LiveExecutor, Long> keepTimes = new HashMap<>();
        for (ShuffleLocations shuffle : locations.shuffles()) {
            long millis = shuffles.contains(shuffle) ? DelayScheduling.NEVER : limits.shuffleMillis();
            shuffle.holders().forEach(holder -> keepTimes.merge(holder, millis, Math::max));
        }
        for (int rdd : locations.rdds()) {
            long millis = rdds.contains(rdd) || locations.isIrreplaceable(rdd)
                    ? DelayScheduling.NEVER
                    : limits.cachedMillis();
            locations.holders(rdd).forEach(holder -> keepTimes.merge(holder, millis, Math::max));
        }
        return keepTimes;
    }
}
