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
 * partitions, so what it holds decides how long that is. It leaves the cluster in the same step in which it is found
 * idle, so no task can be on its way to it.
 */
final class IdleExecutorPolicy {
    /** A time without tasks. It lasts while the count of tasks that the executor has taken stays the same. */
    private record Spell(long tasksTaken, long sinceMillis) {}

    private final AllocationPolicy.Idle limits;
    private final ActiveJobs activeJobs;
    private final LiveExecutors cluster;
    private final DataLocations locations;
    private final Consumer<Command> commands;
    private Map<LiveExecutor, Spell> spells = Map.of();
    private boolean soughtGarbage;

    IdleExecutorPolicy(
            AllocationPolicy.Idle limits,
            ActiveJobs activeJobs,
            LiveExecutors cluster,
            DataLocations locations,
            Consumer<Command> commands) {
        this.limits = limits;
        this.activeJobs = activeJobs;
        this.cluster = cluster;
        this.locations = locations;
        this.commands = commands;
    }

    /** Leaves {@code kept} usable executors. Returns when time alone could free another, or {@link DelayScheduling#NEVER}. */
    long release(int kept, long nowMillis) {
        observe(nowMillis);
        boolean quiet = activeJobs.runnable().isEmpty();
        soughtGarbage &= quiet;
        long nextMillis = DelayScheduling.NEVER;
        List<Map.Entry<LiveExecutor, Spell>> due = new ArrayList<>();
        for (Map.Entry<LiveExecutor, Spell> idle : spells.entrySet()) {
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
        Map<LiveExecutor, Long> holds = holds();
        due.sort(Comparator.comparing((Map.Entry<LiveExecutor, Spell> idle) -> holds.getOrDefault(idle.getKey(), -1L))
                .thenComparing(idle -> idle.getKey().id()));
        for (Map.Entry<LiveExecutor, Spell> idle : due) {
            LiveExecutor worker = idle.getKey();
            if (!isSpare(worker, kept)) {
                continue;
            }
            long holdMillis = holds.getOrDefault(worker, 0L);
            if (nowMillis - idle.getValue().sinceMillis() >= holdMillis) {
                retire(worker);
                continue;
            }
            if (holdMillis != DelayScheduling.NEVER) {
                nextMillis = Math.min(nextMillis, idle.getValue().sinceMillis() + holdMillis);
            }
            if (quiet && !soughtGarbage) {
                soughtGarbage = true;
                commands.accept(new Command.FindGarbage());
            }
        }
        return nextMillis;
    }

    private boolean isSpare(LiveExecutor worker, int kept) {
        return worker.avoided || cluster.usableWorkers() > kept;
    }

    private void observe(long nowMillis) {
        Map<LiveExecutor, Spell> current = new HashMap<>();
        for (LiveExecutor worker : cluster.all()) {
            if (worker.attempts.isEmpty()) {
                Spell known = spells.get(worker);
                boolean lasts = known != null && known.tasksTaken() == worker.tasksTaken;
                current.put(worker, lasts ? known : new Spell(worker.tasksTaken, nowMillis));
            }
        }
        spells = current;
    }

    /** For each executor that holds anything, how long that keeps it. What a running job may read keeps it for ever. */
    private Map<LiveExecutor, Long> holds() {
        Set<ShuffleLocations> shuffles = new HashSet<>();
        Set<Integer> rdds = new HashSet<>();
        for (StageRun run : activeJobs.all()) {
            run.stage.plan().shufflesNeeded(step -> false).forEach(id -> shuffles.add(run.taskBuilder.input(id)));
            run.stage.plan().steps().forEach(step -> rdds.add(step.rdd()));
        }
        Map<LiveExecutor, Long> holds = new HashMap<>();
        for (ShuffleLocations shuffle : locations.shuffles()) {
            long millis = shuffles.contains(shuffle) ? DelayScheduling.NEVER : limits.shuffleMillis();
            shuffle.holders().forEach(holder -> holds.merge(holder, millis, Math::max));
        }
        for (int rdd : locations.rdds()) {
            long millis = rdds.contains(rdd) || locations.isIrreplaceable(rdd)
                    ? DelayScheduling.NEVER
                    : limits.cachedMillis();
            locations.holders(rdd).forEach(holder -> holds.merge(holder, millis, Math::max));
        }
        return holds;
    }

    /** No running job reads what it held, so none needs to be planned again. */
    private void retire(LiveExecutor worker) {
        cluster.remove(worker.id());
        locations.forget(worker);
        activeJobs.all().forEach(run -> run.taskBuilder.informed.remove(worker));
        commands.accept(new Command.Retire(worker.id()));
    }
}
