package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Values;
import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs on executors. Tell it what happened, then call {@link #decide}. One thread at a time.
 *
 * <p>It keeps no list of stages to resubmit. Whenever something is gained or lost, it works out afresh which stages the
 * jobs still need, so a loss during the recovery from a loss is no special case.
 */
public final class Scheduler {
    private record Attempt(long id, StageRun run, int partition, Worker worker) {}

    private final Policy policy;
    private final Cluster cluster = new Cluster();
    private final Locations locations = new Locations();

    /** Each job's result stage, in the order of submission. */
    private final Map<Integer, StageRun> jobs = new LinkedHashMap<>();

    private final Map<Integer, StageRun> mapRuns = new LinkedHashMap<>();
    private final Set<StageRun> runnable = new LinkedHashSet<>();
    private final Map<Long, Attempt> attempts = new LinkedHashMap<>();
    private List<Command> commands = new ArrayList<>();
    private boolean needsReplan;
    private long wakeAtMillis = Placement.NEVER;
    private int nextRunId;
    private long nextTaskId;

    public Scheduler(Policy policy) {
        this.policy = policy;
    }

    /** Tasks stay near their data until so many executors are up, or until the given time. */
    public void expectExecutors(int count, long untilMillis) {
        cluster.expect(count, untilMillis);
    }

    /** Call it before the hosts appear in an executor or a job. */
    public void learnRacks(Map<String, String> rackOfHost) {
        cluster.learnRacks(rackOfHost);
    }

    public void executorAdded(Peer executor, int slots) {
        cluster.add(executor, slots);
    }

    public void executorLost(String executor, String reason) {
        Worker lost = cluster.remove(executor);
        if (lost == null) {
            return;
        }
        locations.forget(lost);
        allRuns().forEach(run -> {
            run.informed.remove(lost);
            run.forgiveFetchFailures();
        });
        List<Attempt> interrupted = attempts.values().stream()
                .filter(attempt -> attempt.worker() == lost)
                .toList();
        for (Attempt attempt : interrupted) {
            if (end(attempt)) {
                // The task may be what killed the executor, so it cannot be retried for ever.
                taskFailed(attempt, "the executor was lost: " + reason, null);
            }
        }
        somethingWasLost();
    }

    /** Runs {@code count} partitions of a result stage, from {@code firstPartition} on. There must be at least one. */
    public void jobSubmitted(int job, Stage stage, int firstPartition, int count) {
        jobs.put(job, new StageRun(nextRunId++, new Job(job, stage, firstPartition, count), locations));
        needsReplan = true;
    }

    /** Does nothing if the job has ended. */
    public void cancel(int job, String message) {
        failJob(job, message, null);
    }

    public void taskEnded(long task, TaskOutcome outcome) {
        Attempt attempt = attempts.get(task);
        if (attempt == null) {
            return;
        }
        cluster.returnSlot(attempt.worker());
        if (!end(attempt)) {
            return;
        }
        if (outcome instanceof TaskOutcome.Succeeded succeeded) {
            taskSucceeded(attempt, succeeded.chunks());
        } else if (outcome instanceof TaskOutcome.Threw threw) {
            taskFailed(attempt, threw.failure().summary(), threw.failure());
        } else if (outcome instanceof TaskOutcome.MissedShuffleInput missed) {
            inputMissed(attempt, missed);
        } else {
            resultTooLarge(attempt.run(), ((TaskOutcome.ResultTooLarge) outcome).bytes());
        }
    }

    /** Only one attempt at a partition runs at a time, so it may commit unless it has been given up. */
    public boolean mayCommit(long task) {
        Attempt attempt = attempts.get(task);
        return attempt != null && !attempt.run().isAbandoned();
    }

    public void persist(int dataset) {
        locations.persist(dataset);
    }

    public void unpersist(int dataset) {
        if (locations.unpersist(dataset)) {
            tellAll(new ToExecutor.DropDataset(dataset));
        }
    }

    public void blockChanged(String executor, BlockId block, boolean present) {
        Worker holder = cluster.find(executor);
        if (holder != null && present && !locations.isPersisted(block.dataset())) {
            commands.add(new Command.Send(executor, new ToExecutor.DropDataset(block.dataset())));
        } else if (holder != null) {
            locations.blockChanged(block, holder, present);
        }
    }

    /** No job will read this shuffle again. */
    public void dropShuffle(int shuffle) {
        locations.dropShuffle(shuffle);
        tellAll(new ToExecutor.DropShuffle(shuffle));
    }

    /** What to do about the events since the last call. Earlier jobs get slots first. */
    public List<Command> decide(long nowMillis) {
        if (needsReplan) {
            replan();
        }
        Map<Worker, ToExecutor.Launch> launches = new LinkedHashMap<>();
        long wake = Placement.NEVER;
        for (StageRun run : runnable) {
            if (cluster.hasFreeSlot() && run.hasWaitingTasks()) {
                wake = Math.min(
                        wake,
                        run.placement(cluster, policy)
                                .assign(nowMillis, (partition, worker) -> launch(run, partition, worker, launches)));
            }
        }
        launches.forEach((worker, launch) -> commands.add(new Command.Send(worker.id(), launch)));
        if (wake != Placement.NEVER && (wake < wakeAtMillis || wakeAtMillis <= nowMillis)) {
            wakeAtMillis = wake;
            commands.add(new Command.WakeAt(wake));
        }
        List<Command> decided = commands;
        commands = new ArrayList<>();
        return decided;
    }

    private void launch(StageRun run, int partition, Worker worker, Map<Worker, ToExecutor.Launch> launches) {
        Attempt attempt = new Attempt(nextTaskId++, run, partition, worker);
        attempts.put(attempt.id(), attempt);
        cluster.takeSlot(worker);
        ToExecutor.Launch launch = launches.computeIfAbsent(
                worker, absent -> new ToExecutor.Launch(new ArrayList<>(0), new ArrayList<>(1)));
        StageDefinition definition = run.definitionFor(worker);
        if (definition != null) {
            launch.stages().add(definition);
        }
        launch.tasks().add(run.start(attempt.id(), partition, worker));
    }

    /** Walks from each job's result stage to the shuffles that it still lacks. */
    private void replan() {
        needsReplan = false;
        runnable.clear();
        mapRuns.values().forEach(run -> run.dependants.clear());
        for (StageRun result : jobs.values()) {
            Job job = requireNonNull(result.job);
            Deque<StageRun> pending = new ArrayDeque<>();
            pending.add(result);
            while (!pending.isEmpty()) {
                StageRun run = pending.remove();
                List<Integer> missing = run.hasWaitingTasks() ? run.missingInputs() : List.of();
                if (missing.isEmpty() && runnable.add(run)) {
                    run.refreshDefinition();
                }
                for (int shuffle : missing) {
                    StageRun parent = mapRuns.computeIfAbsent(
                            shuffle,
                            absent -> new StageRun(
                                    nextRunId++, run.stage.parent(shuffle), run.input(shuffle), locations));
                    if (!parent.dependants.contains(job)) {
                        parent.dependants.add(job);
                        pending.add(parent);
                    }
                }
            }
        }
        for (Iterator<StageRun> runs = mapRuns.values().iterator(); runs.hasNext(); ) {
            StageRun run = runs.next();
            if (run.dependants.isEmpty()) {
                runs.remove();
                retire(run);
            }
        }
    }

    /** Takes the attempt off the books. Returns whether its outcome still matters. */
    private boolean end(Attempt attempt) {
        StageRun run = attempt.run();
        attempts.remove(attempt.id());
        run.running.remove(attempt.partition());
        if (run.isAbandoned() && run.job != null && run.running.isEmpty()) {
            commands.add(new Command.JobQuiet(run.job.id));
        }
        return !run.isAbandoned();
    }

    private void taskSucceeded(Attempt attempt, List<byte[]> chunks) {
        StageRun run = attempt.run();
        run.forgiveFetchFailures();
        if (run.outputs != null) {
            run.outputs.record(attempt.partition(), attempt.worker(), nextTaskId);
            needsReplan |= run.outputs.isComplete();
            return;
        }
        Job job = requireNonNull(run.job);
        job.record(attempt.partition(), chunks);
        if (policy.maxResultBytes() > 0 && job.resultBytes() > policy.maxResultBytes()) {
            resultTooLarge(run, job.resultBytes());
        } else if (job.isFinished()) {
            jobs.remove(job.id);
            retire(run);
            needsReplan = true;
            commands.add(new Command.JobSucceeded(job.id, job.results()));
        }
    }

    private void taskFailed(Attempt attempt, String reason, @Nullable Failure cause) {
        StageRun run = attempt.run();
        int failures = run.countFailure(attempt.partition());
        run.retry(attempt.partition());
        needsReplan = true;
        if (failures >= policy.maxTaskFailures()) {
            String times = failures == 1 ? "" : " " + failures + " times, last";
            failStage(
                    run,
                    "task " + attempt.partition() + " failed" + times + " on executor "
                            + attempt.worker().id() + " (" + attempt.worker().host() + "): " + reason,
                    cause);
        } else if (cause != null) {
            commands.add(new Command.Warn("Task " + attempt.partition() + " of stage " + run.stage.id() + " ("
                    + run.stage.callSite() + ") failed, and will be retried: " + reason));
        }
    }

    private void inputMissed(Attempt attempt, TaskOutcome.MissedShuffleInput missed) {
        StageRun run = attempt.run();
        run.retry(attempt.partition());
        run.provedToNeed(missed.shuffle());
        needsReplan = true;
        if (missed.holder() != null && run.input(missed.shuffle()).forget(missed.holder(), attempt.id())) {
            somethingWasLost();
            int failures = run.countFetchFailure(attempt.id(), nextTaskId);
            if (failures >= policy.maxStageAttempts()) {
                failStage(
                        run,
                        "its input could not be fetched " + failures + " times in a row ("
                                + Keys.MAX_STAGE_ATTEMPTS.key() + "). " + missed.reason(),
                        null);
            }
        }
    }

    private void resultTooLarge(StageRun run, long bytes) {
        failStage(
                run,
                "its results take at least " + Values.formatBytes(bytes) + ", more than " + Keys.MAX_RESULT_BYTES.key()
                        + " (" + Values.formatBytes(policy.maxResultBytes())
                        + "). Save them to files, or raise that setting.",
                null);
    }

    private void somethingWasLost() {
        allRuns().forEach(StageRun::reconsider);
        needsReplan = true;
    }

    private void failStage(StageRun run, String reason, @Nullable Failure cause) {
        String message = "Job aborted in stage " + run.stage.id() + " (" + run.stage.callSite() + "): " + reason;
        if (run.job != null) {
            failJob(run.job.id, message, cause);
        } else {
            mapRuns.values().remove(run);
            retire(run);
            run.dependants.forEach(job -> failJob(job.id, message, cause));
        }
    }

    private void failJob(int job, String message, @Nullable Failure cause) {
        StageRun result = jobs.remove(job);
        if (result == null) {
            return;
        }
        retire(result);
        needsReplan = true;
        commands.add(new Command.JobFailed(job, message, cause));
        if (result.running.isEmpty()) {
            commands.add(new Command.JobQuiet(job));
        }
    }

    /** Killed tasks keep their slots until they report their end. */
    private void retire(StageRun run) {
        run.abandon();
        for (long task : run.running.values()) {
            commands.add(
                    new Command.Send(requireNonNull(attempts.get(task)).worker().id(), new ToExecutor.Kill(task)));
        }
        run.informed
                .keySet()
                .forEach(worker -> commands.add(new Command.Send(worker.id(), new ToExecutor.ForgetStage(run.id))));
    }

    private Stream<StageRun> allRuns() {
        return Stream.concat(jobs.values().stream(), mapRuns.values().stream());
    }

    private void tellAll(ToExecutor message) {
        cluster.all().forEach(worker -> commands.add(new Command.Send(worker.id(), message)));
    }
}
