package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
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
    private final SchedulerPolicy policy;
    private final LiveExecutors executors = new LiveExecutors();
    private final DataLocations locations;
    private final ActiveJobs activeJobs;
    private final ExecutorExclusion exclusion;
    private final TaskOutcomeHandler outcomes;
    private final HandOvers handOvers;
    private final Map<Long, TaskAttempt> attempts = new HashMap<>();
    private final Map<LiveExecutor, ToExecutor.Launch> launches = new LinkedHashMap<>();
    private final Map<String, LiveExecutor> unexplainedLosses = new HashMap<>();
    private final Consumer<Command> emit = this::emit;
    private List<Command> commands = new ArrayList<>();
    private @Nullable DynamicAllocator allocator;
    private long wakeAtMillis = DelayScheduling.NEVER;
    private long wantedWakeMillis;
    private long nextTaskId;

    public Scheduler(SchedulerPolicy policy) {
        this(policy, new DataLocations(), new OrderGuard());
    }

    private Scheduler(SchedulerPolicy policy, DataLocations locations, OrderGuard orderGuard) {
        this.policy = policy;
        this.locations = locations;
        activeJobs = new ActiveJobs(policy, locations, orderGuard, emit);
        exclusion = new ExecutorExclusion(policy.exclusion(), executors, emit);
        outcomes = new TaskOutcomeHandler(policy, activeJobs, executors, exclusion, emit);
        handOvers = new HandOvers(policy.handOverTo(), activeJobs, executors, exclusion, locations, emit, this::wakeBy);
    }

    /**
     * Replaces this scheduler after an error in the middle of a call, which may have left it in any state. The new one
     * has no jobs, and kills this one's tasks. It keeps what the executors hold. If this call fails too, it can be
     * repeated.
     *
     * @param slotsOfExecutors all executors that are alive
     */
    public Scheduler restart(Map<Peer, Integer> slotsOfExecutors) {
        Scheduler next = new Scheduler(policy, locations, activeJobs.orderGuard);
        next.nextTaskId = nextTaskId;
        next.handOvers.nextId = handOvers.nextId;
        next.learnRacks(executors.racks());
        exclusion.drainingHosts.forEach(host -> next.setDraining(host, true));
        slotsOfExecutors.forEach(next.executors::add);
        exclusion.drainingExecutors.forEach(next::drain);
        locations.moveTo(next.executors);
        next.tellAll(new ToExecutor.DropAllWork());
        for (StageRun run : activeJobs.all()) {

            if (run.started) {
                next.emit(run.endedCommand());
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
        executors.expect(count, untilMillis);
    }

    /** Call it once the first executors have been asked for. If allocation is dynamic, the scheduler takes over. */
    public void startAllocating() {
        AllocationPolicy dynamic = policy.allocation();
        if (dynamic != null) {
            IdleExecutorPolicy idlePolicy =
                    new IdleExecutorPolicy(dynamic.idle(), activeJobs, executors, locations, handOvers, emit);
            allocator = new DynamicAllocator(dynamic, activeJobs, executors, idlePolicy, emit);
        }
    }

    /** Call it before the hosts appear in an executor or a job. */
    public void learnRacks(Map<String, String> rackOfHost) {
        executors.learnRacks(rackOfHost);
    }

    /** A host that the cluster is about to take away gets no new tasks, unless no other host has an executor. */
    public void setDraining(String host, boolean draining) {
        exclusion.setDraining(host, draining);
    }

    /** The same for one executor, which the cluster is about to preempt or stop. Only a hand-over can use the warning. */
    public void drain(String executor) {
        if (executors.find(executor) != null && policy.handOverTo() != SchedulerPolicy.HandOverTo.NOWHERE) {
            handOvers.warned(executor);
        }
    }

    /** The report of the executor that was sent a {@link ToExecutor.HandOver}. */
    public void handedOver(String copier, ToDriver.HandedOver report) {
        handOvers.reported(copier, report, nextTaskId);
    }

    public void executorAdded(Peer executor, int slots) {
        executors.add(executor, slots);
        locations.assignLostPartitions(requireNonNull(executors.find(executor.executorId())));
        exclusion.executorsChanged();
    }

    /**
     * Recovery starts at once, but {@link #lossExplained} must follow. Until then, a task that ran there is retried
     * only if it would have an attempt left either way.
     */
    public void executorLost(String executor) {
        LiveExecutor lost = executors.remove(executor);
        if (lost == null) {
            return;
        }
        unexplainedLosses.put(executor, lost);
        handOvers.forget(lost);
        locations.rememberLostPartitions(lost);
        locations.forget(lost);
        for (StageRun run : activeJobs.all()) {
            run.taskBuilder.sentDefinitions.remove(lost);
            run.resetFetchFailures();
        }
        List.copyOf(lost.attempts).stream()
                .filter(this::end)
                .toList()
                .forEach(attempt -> attempt.run.attemptLost(attempt));
        activeJobs.somethingWasLost();
    }

    /** {@code failed} is false if the cluster took the executor away, which counts against none of its tasks. */
    public void lossExplained(String executor, String reason, boolean failed) {
        LiveExecutor lost = unexplainedLosses.remove(executor);
        if (lost != null) {
            outcomes.lossExplained(lost, reason, failed);
        }
    }

    /** Runs some partitions of a result stage. There must be at least one. */
    public void jobSubmitted(int job, Stage stage, BitSet partitions, Map<String, String> properties) {
        activeJobs.add(new Job(job, properties), stage, partitions);
    }

    /** Does nothing if the job has ended. */
    public void cancel(int job, String message) {
        activeJobs.fail(job, message, null);
    }

    /** The partition is tried again, at no cost. False if the attempt has ended, or may be committing its output. */
    public boolean killAndRetry(long task) {
        TaskAttempt attempt = attempts.get(task);
        if (attempt == null || !attempt.active || attempt.run.committers.get(attempt.partition) == attempt) {
            return false;
        }
        activeJobs.kill(attempt);
        attempt.run.retry(attempt.partition);
        activeJobs.invalidate();
        return true;
    }

    public void taskEnded(long task, TaskOutcome outcome) {
        TaskAttempt attempt = attempts.get(task);
        if (attempt != null && end(attempt)) {
            outcomes.ended(attempt, outcome, nextTaskId);
        }
    }

    /**
     * The first attempt at a partition to ask may commit, and any other that asks is killed. If the first fails,
     * another may.
     */
    public boolean mayCommit(long task) {
        TaskAttempt attempt = attempts.get(task);
        if (attempt == null || !attempt.active) {
            return false;
        }
        if (attempt.run.committers.computeIfAbsent(attempt.partition, absent -> attempt) != attempt) {
            activeJobs.kill(attempt);
            return false;
        }
        return true;
    }

    public void persist(int rdd, CacheLevel level) {
        locations.persist(rdd, level);
    }

    public void unpersist(int rdd) {
        deleteStored(locations
                .holders(rdd)
                .filter(LiveExecutor::isStored)
                .map(LiveExecutor::id)
                .toList());
        if (locations.unpersist(rdd)) {
            tellAll(new ToExecutor.DropRdd(rdd));
            activeJobs.all().forEach(run -> run.taskBuilder.stopCaching(rdd));
            activeJobs.invalidate();
        }
    }

    public void blockChanged(String executor, BlockId block, boolean present) {
        LiveExecutor holder = executors.find(executor);
        if (holder != null && present && locations.level(block.rdd()) == null) {
            commands.add(new Command.Send(executor, new ToExecutor.DropRdd(block.rdd())));
        } else if (holder != null) {
            locations.blockChanged(block, holder, present, nextTaskId);
        }
    }

    /**
     * A file of the shared store has the partition, or could not be read. Either holds though its sender is lost. The
     * failure may pass, so the file is not deleted, and is tried again if the partition cannot be recomputed.
     */
    public void blockStored(BlockId block, Peer file, boolean present) {
        if (present && locations.level(block.rdd()) == null) {
            deleteStored(List.of(file.executorId()));
        } else if (present || !locations.isIrreplaceable(block.rdd())) {
            locations.blockChanged(block, LiveExecutor.stored(file), present, nextTaskId);
        }
    }

    private void deleteStored(List<String> files) {
        if (!files.isEmpty()) {
            emit(new Command.DeleteStored(files));
        }
    }

    /**
     * Takes the accumulator updates that computing a cached partition made. They count even if the task fails, since
     * the block stays.
     */
    public void blockComputed(long task, BlockId block, List<byte[]> updates) {
        TaskAttempt attempt = attempts.get(task);
        // A map task that first succeeded before the block was ever cached has already reported these updates as its
        // own. One that succeeded later may have read the block, from an executor that was lost before the updates
        // arrived.
        if (attempt != null && locations.firstHeldAt(block) <= attempt.firstOutputAt && locations.countOnce(block)) {
            outcomes.accumulate(attempt.run, updates);
        }
    }

    /** A table of the task had to split early, so a rerun may give its records in another order. */
    public void orderUnrepeatable(long task) {
        TaskAttempt attempt = attempts.get(task);
        if (attempt != null) {
            activeJobs.orderGuard.markUnrepeatable(attempt.run.stage);
        }
    }

    /** The executors that cache a partition. */
    public List<String> holders(int rdd, int partition) {
        return locations.holders(rdd, partition).stream()
                .filter(holder -> !holder.isStored())
                .map(LiveExecutor::id)
                .toList();
    }

    public int tasksOn(String executor) {
        LiveExecutor live = executors.find(executor);
        return live == null ? 0 : live.attempts.size();
    }

    /** No job will read this shuffle again. */
    public void dropShuffle(int shuffle) {
        ShuffleLocations outputs = locations.find(shuffle);
        if (outputs != null) {
            locations.dropShuffle(shuffle);
            deleteStored(outputs.files);
            tellAll(new ToExecutor.DropShuffle(shuffle));
        }
    }

    /** What to do about the events since the last call. */
    public List<Command> decide(long nowMillis) {
        long exclusionEndMillis = exclusion.apply(nowMillis);
        Set<StageRun> runnable = activeJobs.runnable();
        wantedWakeMillis = runnable.isEmpty() ? DelayScheduling.NEVER : exclusionEndMillis;
        if (policy.pools() != null) {
            FairScheduling.assign(runnable, policy.pools(), executors, run -> offer(run, 1, nowMillis));
        } else {
            runnable.forEach(run -> offer(run, Integer.MAX_VALUE, nowMillis));
        }
        runnable.forEach(run -> speculate(run, nowMillis));
        launches.forEach((executor, launch) -> commands.add(new Command.Send(executor.id(), launch)));
        launches.clear();
        handOvers.reviewDraining(nowMillis);
        if (allocator != null) {
            wakeBy(allocator.review(nowMillis));
        }
        if (wantedWakeMillis != DelayScheduling.NEVER
                && (wantedWakeMillis < wakeAtMillis || wakeAtMillis <= nowMillis)) {
            wakeAtMillis = wantedWakeMillis;
            commands.add(new Command.WakeAt(wakeAtMillis));
        }
        List<Command> decided = commands;
        commands = new ArrayList<>();
        return decided;
    }

    /** Returns whether the stage launched anything. */
    private boolean offer(StageRun run, int most, long nowMillis) {
        long before = nextTaskId;
        if (executors.hasFreeSlot() && run.hasWaitingTasks()) {
            wakeBy(run.assign(
                    nowMillis, most, executors, (partition, executor) -> launch(run, partition, executor, nowMillis)));
        }
        return nextTaskId > before;
    }

    /** Speculative copies take only the slots that no other task wants. */
    private void speculate(StageRun run, long nowMillis) {
        if (run.speculation != null) {
            run.speculation.observe(nowMillis);
            wakeBy(run.speculation.copy(
                    nowMillis, executors, (partition, executor) -> launch(run, partition, executor, nowMillis)));
        }
    }

    private void wakeBy(long millis) {
        wantedWakeMillis = Math.min(wantedWakeMillis, millis);
    }

    private void launch(StageRun run, int partition, LiveExecutor executor, long nowMillis) {
        TaskAttempt attempt = new TaskAttempt(nextTaskId++, run, partition, executor, nowMillis);
        attempts.put(attempt.id, attempt);
        executors.takeSlot(attempt);
        run.occupiedSlots++;
        if (!run.started) {
            run.started = true;
            commands.add(new Command.StageStarted(run.stage.id(), run.stage.callSite(), run.tasks));
        }
        ToExecutor.Launch launch = launches.computeIfAbsent(
                executor, absent -> new ToExecutor.Launch(new ArrayList<>(0), new ArrayList<>(1)));
        run.taskBuilder.describe(attempt, run.start(attempt), executors, launch);
    }

    /** Frees the attempt's slot. Returns whether its outcome still matters. */
    private boolean end(TaskAttempt attempt) {
        attempts.remove(attempt.id);
        executors.returnSlot(attempt);
        attempt.run.occupiedSlots--;
        activeJobs.reportIfAllTasksEnded(attempt.run);
        boolean active = attempt.active;
        if (active) {
            attempt.run.drop(attempt);
        }
        return active;
    }

    private void emit(Command command) {
        commands.add(command);
    }

    private void tellAll(ToExecutor message) {
        executors.all().forEach(executor -> commands.add(new Command.Send(executor.id(), message)));
    }
}
