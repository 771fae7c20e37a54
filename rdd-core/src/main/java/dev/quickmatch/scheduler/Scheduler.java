package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.Level;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs jobs on executors. Tell it what happened, then call {@link #decide}. One thread at a time. */
public final class Scheduler {
    private final Policy policy;
    private final Cluster cluster = new Cluster();
    private final Locations locations;
    private final Agenda agenda;
    private final Suspects suspects;
    private final Outcomes outcomes;
    private final Map<Long, Attempt> attempts = new HashMap<>();
    private final Map<Worker, ToExecutor.Launch> launches = new LinkedHashMap<>();
    private final Map<String, Worker> unexplainedLosses = new HashMap<>();
    private final Consumer<Command> emit = this::emit;
    private List<Command> commands = new ArrayList<>();
    private @Nullable Allocator allocator;
    private long wakeAtMillis = Placement.NEVER;
    private long wantedWakeMillis;
    private long nextTaskId;

    public Scheduler(Policy policy) {
        this(policy, new Locations(), new OrderGuard());
    }

    private Scheduler(Policy policy, Locations locations, OrderGuard orderGuard) {
        this.policy = policy;
        this.locations = locations;
        agenda = new Agenda(policy, locations, orderGuard, emit);
        suspects = new Suspects(policy.exclusion(), cluster, emit);
        outcomes = new Outcomes(policy, agenda, cluster, suspects, emit);
    }

    /**
     * Replaces this scheduler after an error has cut one of its calls short, which may have left its books in any
     * state. The new one has no jobs, and kills this one's tasks. It keeps what the executors hold. If this call is cut
     * short too, it can be repeated.
     *
     * @param slotsOfExecutors all that are alive
     */
    public Scheduler restart(Map<Peer, Integer> slotsOfExecutors) {
        Scheduler next = new Scheduler(policy, locations, agenda.orderGuard);
        next.nextTaskId = nextTaskId;
        next.learnRacks(cluster.racks());
        slotsOfExecutors.forEach(next.cluster::add);
        locations.moveTo(next.cluster);
        next.tellAll(new ToExecutor.DropAllWork());
        for (StageRun run : agenda.all()) {
            run.progress.running = 0;
            if (run.started) {
                next.emit(new Command.StageChanged(run.stage.id(), run.stage.callSite(), false, run.progress));
            }
        }
        if (allocator != null) {
            next.emit(new Command.Demand(requireNonNull(policy.allocation()).initial(), Map.of()));
            next.startAllocating();
        }
        return next;
    }

    /** Tasks stay near their data until so many executors are up, or until the given time. */
    public void expectExecutors(int count, long untilMillis) {
        cluster.expect(count, untilMillis);
    }

    /** Call it once the first executors have been asked for. If allocation is dynamic, the scheduler takes over. */
    public void startAllocating() {
        Allocation dynamic = policy.allocation();
        if (dynamic != null) {
            Idlers idlers = new Idlers(dynamic.idle(), agenda, cluster, locations, emit);
            allocator = new Allocator(dynamic, agenda, cluster, idlers, emit);
        }
    }

    /** Call it before the hosts appear in an executor or a job. */
    public void learnRacks(Map<String, String> rackOfHost) {
        cluster.learnRacks(rackOfHost);
    }

    public void executorAdded(Peer executor, int slots) {
        cluster.add(executor, slots);
        locations.inherit(requireNonNull(cluster.find(executor.executorId())));
        suspects.clusterChanged();
    }

    /**
     * Recovery starts at once, but {@link #lossExplained} must follow. Until then, a task that ran there is retried
     * only if it would have an attempt left either way.
     */
    public void executorLost(String executor) {
        Worker lost = cluster.remove(executor);
        if (lost == null) {
            return;
        }
        unexplainedLosses.put(executor, lost);
        suspects.clusterChanged();
        locations.bequeath(lost);
        locations.forget(lost);
        for (StageRun run : agenda.all()) {
            run.briefing.informed.remove(lost);
            run.forgiveFetchFailures();
        }
        List.copyOf(lost.attempts).stream().filter(this::end).toList().forEach(attempt -> attempt.run.doubt(attempt));
        agenda.somethingWasLost();
    }

    /** {@code failed} is false if the cluster took the executor away, which counts against none of its tasks. */
    public void lossExplained(String executor, String reason, boolean failed) {
        Worker lost = unexplainedLosses.remove(executor);
        if (lost != null) {
            outcomes.lossExplained(lost, reason, failed);
        }
    }

    /** Runs some partitions of a result stage. There must be at least one. */
    public void jobSubmitted(int job, Stage stage, BitSet partitions, Map<String, String> properties) {
        agenda.add(new Job(job, properties), stage, partitions);
    }

    /** Does nothing if the job has ended. */
    public void cancel(int job, String message) {
        agenda.fail(job, message, null);
    }

    public void taskEnded(long task, TaskOutcome outcome) {
        Attempt attempt = attempts.get(task);
        if (attempt != null && end(attempt)) {
            outcomes.ended(attempt, outcome, nextTaskId);
        }
    }

    /** The first attempt at a partition to ask may commit, and a rival that asks is given up. If it fails, another may. */
    public boolean mayCommit(long task) {
        Attempt attempt = attempts.get(task);
        if (attempt == null || !attempt.counts) {
            return false;
        }
        if (attempt.run.committers.computeIfAbsent(attempt.partition, absent -> attempt) != attempt) {
            agenda.giveUp(attempt);
            return false;
        }
        return true;
    }

    public void persist(int dataset, Level level) {
        locations.persist(dataset, level);
    }

    public void unpersist(int dataset) {
        if (locations.unpersist(dataset)) {
            tellAll(new ToExecutor.DropDataset(dataset));
        }
    }

    public void blockChanged(String executor, BlockId block, boolean present) {
        Worker holder = cluster.find(executor);
        if (holder != null && present && locations.level(block.dataset()) == null) {
            commands.add(new Command.Send(executor, new ToExecutor.DropDataset(block.dataset())));
        } else if (holder != null) {
            locations.blockChanged(block, holder, present, nextTaskId);
        }
    }

    /** The updates that computing a cached partition made. They count whatever becomes of the task, as the block stays. */
    public void blockComputed(long task, BlockId block, List<byte[]> updates) {
        Attempt attempt = attempts.get(task);
        // A map task that first ended before the block was ever cached has reported them as its own. One that ended
        // later may have read the block, from an executor that was lost before its updates arrived.
        if (attempt != null && locations.firstHeldAt(block) <= attempt.firstOutputAt && locations.countOnce(block)) {
            outcomes.accumulate(attempt.run, updates);
        }
    }

    /** A table of the task had to split early, so a rerun may give its records in another order. */
    public void orderDisturbed(long task) {
        Attempt attempt = attempts.get(task);
        if (attempt != null) {
            agenda.orderGuard.disturbed(attempt.run.stage);
        }
    }

    /** The executors that cache a partition. */
    public List<String> holders(int dataset, int partition) {
        return locations.holders(dataset, partition).stream().map(Worker::id).toList();
    }

    public int tasksOn(String executor) {
        Worker worker = cluster.find(executor);
        return worker == null ? 0 : worker.attempts.size();
    }

    /** No job will read this shuffle again. */
    public void dropShuffle(int shuffle) {
        if (locations.dropShuffle(shuffle)) {
            tellAll(new ToExecutor.DropShuffle(shuffle));
        }
    }

    /** What to do about the events since the last call. */
    public List<Command> decide(long nowMillis) {
        long pardonMillis = suspects.apply(nowMillis);
        Set<StageRun> runnable = agenda.runnable();
        wantedWakeMillis = runnable.isEmpty() ? Placement.NEVER : pardonMillis;
        if (policy.pools() != null) {
            FairShares.assign(runnable, policy.pools(), cluster, run -> offer(run, 1, nowMillis));
        } else {
            runnable.forEach(run -> offer(run, Integer.MAX_VALUE, nowMillis));
        }
        runnable.forEach(run -> speculate(run, nowMillis));
        launches.forEach((worker, launch) -> commands.add(new Command.Send(worker.id(), launch)));
        launches.clear();
        if (allocator != null) {
            allocate(allocator, nowMillis);
        }
        if (wantedWakeMillis != Placement.NEVER && (wantedWakeMillis < wakeAtMillis || wakeAtMillis <= nowMillis)) {
            wakeAtMillis = wantedWakeMillis;
            commands.add(new Command.WakeAt(wakeAtMillis));
        }
        List<Command> decided = commands;
        commands = new ArrayList<>();
        return decided;
    }

    private void allocate(Allocator dynamic, long nowMillis) {
        int before = cluster.all().size();
        wakeBy(dynamic.review(nowMillis));
        if (cluster.all().size() < before) {
            // The suspects may be all that is left.
            suspects.clusterChanged();
            wakeBy(nowMillis);
        }
    }

    /** Returns whether the stage launched anything. */
    private boolean offer(StageRun run, int most, long nowMillis) {
        long before = nextTaskId;
        if (cluster.hasFreeSlot() && run.hasWaitingTasks()) {
            wakeBy(run.assign(
                    nowMillis, most, cluster, (partition, worker) -> launch(run, partition, worker, nowMillis)));
        }
        return nextTaskId > before;
    }

    /** Copies take only the slots that nothing else wants. */
    private void speculate(StageRun run, long nowMillis) {
        if (run.stragglers != null) {
            run.stragglers.observe(nowMillis);
            wakeBy(run.stragglers.copy(
                    nowMillis, cluster, (partition, worker) -> launch(run, partition, worker, nowMillis)));
        }
    }

    private void wakeBy(long millis) {
        wantedWakeMillis = Math.min(wantedWakeMillis, millis);
    }

    private void launch(StageRun run, int partition, Worker worker, long nowMillis) {
        Attempt attempt = new Attempt(nextTaskId++, run, partition, worker, nowMillis);
        attempts.put(attempt.id, attempt);
        cluster.takeSlot(attempt);
        run.progress.running++;
        if (!run.started) {
            run.started = true;
            commands.add(new Command.StageChanged(run.stage.id(), run.stage.callSite(), true, run.progress));
        }
        ToExecutor.Launch launch = launches.computeIfAbsent(
                worker, absent -> new ToExecutor.Launch(new ArrayList<>(0), new ArrayList<>(1)));
        run.briefing.describe(attempt, run.start(attempt), cluster, launch);
    }

    /** Takes the attempt off the books. Returns whether its outcome still matters. */
    private boolean end(Attempt attempt) {
        attempts.remove(attempt.id);
        cluster.returnSlot(attempt);
        attempt.run.progress.running--;
        agenda.reportIfQuiet(attempt.run);
        boolean counts = attempt.counts;
        if (counts) {
            attempt.run.drop(attempt);
        }
        return counts;
    }

    private void emit(Command command) {
        commands.add(command);
    }

    private void tellAll(ToExecutor message) {
        cluster.all().forEach(worker -> commands.add(new Command.Send(worker.id(), message)));
    }
}
