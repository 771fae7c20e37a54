package dev.quickmatch.scheduler;

import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.ToExecutor;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The jobs, and the stages that they need now.
 *
 * <p>It keeps no list of stages to resubmit. Whenever something is gained or lost, it works out afresh which stages the
 * jobs still need, so a loss during the recovery from a loss is no special case.
 */
final class ActiveJobs {
    final OrderGuard orderGuard;

    private final SchedulerPolicy policy;
    private final DataLocations locations;
    private final Consumer<Command> commands;

    /** Each job's result stage, in the order of submission. */
    private final Map<Integer, StageRun> results = new LinkedHashMap<>();

    private final Map<Integer, StageRun> mapRuns = new LinkedHashMap<>();
    private final Set<StageRun> runnable = new LinkedHashSet<>();
    private boolean stale;
    private int nextRunId;

    ActiveJobs(SchedulerPolicy policy, DataLocations locations, OrderGuard orderGuard, Consumer<Command> commands) {
        this.policy = policy;
        this.locations = locations;
        this.orderGuard = orderGuard;
        this.commands = commands;
    }

    void add(Job job, Stage stage, BitSet partitions) {
        StageRun run = new StageRun(nextRunId++, stage, partitions, null, locations, policy);
        run.jobs.add(job);
        results.put(job.id, run);
        stale = true;
    }

    /** Call it when a stage may need other inputs than it did. */
    void invalidate() {
        stale = true;
    }

    void somethingWasLost() {
        all().forEach(StageRun::updateAfterLoss);
        results.values().forEach(result -> result.jobs.get(0).recovered = true);
        stale = true;
    }

    List<StageRun> all() {
        return Stream.concat(results.values().stream(), mapRuns.values().stream())
                .toList();
    }

    /** The stages whose inputs are complete, those of earlier jobs first. */
    Set<StageRun> runnable() {
        if (stale) {
            replan();
        }
        return runnable;
    }

    /** Walks from each job's result stage to the shuffles that it still lacks. */
    private void replan() {
        stale = false;
        runnable.clear();
        mapRuns.values().forEach(run -> run.jobs.clear());
        for (StageRun result : results.values()) {
            Job job = result.jobs.get(0);
            Deque<StageRun> pending = new ArrayDeque<>();
            pending.add(result);
            while (!pending.isEmpty()) {
                StageRun run = pending.remove();
                // Tasks that are running may have read their input already, so only further launches need it.
                List<Integer> missing =
                        run.hasWaitingTasks() || run.speculation != null ? run.missingInputs() : List.of();
                if (missing.isEmpty() && runnable.add(run)) {
                    run.taskBuilder.refresh(run.stageAttempt, run.properties());
                }
                for (int shuffle : missing) {
                    StageRun parent = mapRuns.computeIfAbsent(shuffle, absent -> mapRun(run, shuffle));
                    if (!parent.jobs.contains(job)) {
                        parent.jobs.add(job);
                        pending.add(parent);
                    }
                }
            }
        }
        for (Iterator<StageRun> runs = mapRuns.values().iterator(); runs.hasNext(); ) {
            StageRun run = runs.next();
            if (run.jobs.isEmpty()) {
                runs.remove();
                endRun(run);
            }
        }
    }

    private StageRun mapRun(StageRun reader, int shuffle) {
        ShuffleLocations outputs = reader.taskBuilder.input(shuffle);
        return new StageRun(nextRunId++, reader.stage.parent(shuffle), outputs.missing(), outputs, locations, policy);
    }

    void succeed(int job) {
        end(job, new Command.JobSucceeded(job));
    }

    /** Fails the job, unless it has ended. */
    void fail(int job, String message, @Nullable Failure cause) {
        end(job, new Command.JobFailed(job, message, cause));
    }

    /** Fails every job that needs the stage. */
    void fail(StageRun run, String reason, @Nullable Failure cause) {
        String message = "Job aborted in stage " + run.stage.id() + " (" + run.stage.callSite() + "): " + reason;
        if (mapRuns.values().remove(run)) {
            endRun(run);
        }
        run.jobs.forEach(job -> fail(job.id, message, cause));
    }

    private void end(int job, Command outcome) {
        StageRun result = results.remove(job);
        if (result != null) {
            endRun(result);
            Optional<String> mixedOrder = orderGuard.checkEndedJob(result.stage, result.jobs.get(0).recovered);
            commands.accept(
                    mixedOrder.isPresent() && outcome instanceof Command.JobSucceeded
                            ? new Command.JobFailed(job, mixedOrder.get(), null)
                            : outcome);
            reportIfAllTasksEnded(result);
        }
    }

    /** Call it whenever a task of the run has left its slot. */
    void reportIfAllTasksEnded(StageRun run) {
        if (run.ended && run.outputs == null && run.occupiedSlots == 0) {
            commands.accept(new Command.AllTasksEnded(run.jobs.get(0).id));
        }
    }

    /** Tells the executor to kill the attempt, which keeps its slot until it reports its end. */
    void kill(TaskAttempt attempt) {
        attempt.run.drop(attempt);
        commands.accept(new Command.Send(attempt.executor.id(), new ToExecutor.Kill(attempt.id)));
    }

    private void endRun(StageRun run) {
        stale = true;
        run.ended = true;
        run.running.values().stream().flatMap(List::stream).toList().forEach(this::kill);
        run.taskBuilder
                .sentDefinitions
                .keySet()
                .forEach(executor ->
                        commands.accept(new Command.Send(executor.id(), new ToExecutor.ForgetStage(run.id))));
        if (run.started) {
            commands.accept(run.endedCommand());
        }
    }
}
