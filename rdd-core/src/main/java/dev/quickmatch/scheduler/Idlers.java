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
final class Idlers {
    /** A time without tasks. It lasts while the count of tasks that the executor has taken stays the same. */
    private record Spell(long tasksTaken, long sinceMillis) {}

    private final Allocation.Idle limits;
    private final Agenda agenda;
    private final Cluster cluster;
    private final Locations locations;
    private final Consumer<Command> commands;
    private Map<Worker, Spell> spells = Map.of();
    private boolean soughtGarbage;

    Idlers(Allocation.Idle limits, Agenda agenda, Cluster cluster, Locations locations, Consumer<Command> commands) {
        this.limits = limits;
        this.agenda = agenda;
        this.cluster = cluster;
        this.locations = locations;
        this.commands = commands;
    }

    /** Leaves {@code kept} usable executors. Returns when time alone could free another, or {@link Placement#NEVER}. */
    long release(int kept, long nowMillis) {
        observe(nowMillis);
        boolean quiet = agenda.runnable().isEmpty();
        soughtGarbage &= quiet;
        long nextMillis = Placement.NEVER;
        List<Map.Entry<Worker, Spell>> due = new ArrayList<>();
        for (Map.Entry<Worker, Spell> idle : spells.entrySet()) {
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
        Map<Worker, Long> holds = holds();
        due.sort(Comparator.comparing((Map.Entry<Worker, Spell> idle) -> holds.getOrDefault(idle.getKey(), -1L))
                .thenComparing(idle -> idle.getKey().id()));
        for (Map.Entry<Worker, Spell> idle : due) {
            Worker worker = idle.getKey();
            if (!isSpare(worker, kept)) {
                continue;
            }
            long holdMillis = holds.getOrDefault(worker, 0L);
            if (nowMillis - idle.getValue().sinceMillis() >= holdMillis) {
                retire(worker);
                continue;
            }
            if (holdMillis != Placement.NEVER) {
                nextMillis = Math.min(nextMillis, idle.getValue().sinceMillis() + holdMillis);
            }
            if (quiet && !soughtGarbage) {
                soughtGarbage = true;
                commands.accept(new Command.FindGarbage());
            }
        }
        return nextMillis;
    }

    private boolean isSpare(Worker worker, int kept) {
        return worker.avoided || cluster.usableWorkers() > kept;
    }

    private void observe(long nowMillis) {
        Map<Worker, Spell> current = new HashMap<>();
        for (Worker worker : cluster.all()) {
            if (worker.attempts.isEmpty()) {
                Spell known = spells.get(worker);
                boolean lasts = known != null && known.tasksTaken() == worker.tasksTaken;
                current.put(worker, lasts ? known : new Spell(worker.tasksTaken, nowMillis));
            }
        }
        spells = current;
    }

    /** For each executor that holds anything, how long that keeps it. What a running job may read keeps it for ever. */
    private Map<Worker, Long> holds() {
        Set<ShuffleLocations> shuffles = new HashSet<>();
        Set<Integer> datasets = new HashSet<>();
        for (StageRun run : agenda.all()) {
            run.stage.plan().shufflesNeeded(step -> false).forEach(id -> shuffles.add(run.briefing.input(id)));
            run.stage.plan().steps().forEach(step -> datasets.add(step.dataset()));
        }
        Map<Worker, Long> holds = new HashMap<>();
        for (ShuffleLocations shuffle : locations.shuffles()) {
            long millis = shuffles.contains(shuffle) ? Placement.NEVER : limits.shuffleMillis();
            shuffle.holders().forEach(holder -> holds.merge(holder, millis, Math::max));
        }
        for (int dataset : locations.datasets()) {
            long millis = datasets.contains(dataset) || locations.isIrreplaceable(dataset)
                    ? Placement.NEVER
                    : limits.cachedMillis();
            locations.holders(dataset).forEach(holder -> holds.merge(holder, millis, Math::max));
        }
        return holds;
    }

    /** No running job reads what it held, so none needs to be planned again. */
    private void retire(Worker worker) {
        cluster.remove(worker.id());
        locations.forget(worker);
        agenda.all().forEach(run -> run.briefing.informed.remove(worker));
        commands.accept(new Command.Retire(worker.id()));
    }
}
