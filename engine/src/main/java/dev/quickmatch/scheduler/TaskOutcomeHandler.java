package dev.quickmatch.scheduler;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Values;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Acts on the outcome of an active attempt: records its output, retries it, or fails its stage. */
final class TaskOutcomeHandler {
    private final SchedulerPolicy policy;
    private final ActiveJobs activeJobs;
    private final LiveExecutors executors;
    private final ExecutorExclusion exclusion;
    private final Consumer<Command> commands;

    TaskOutcomeHandler(
            SchedulerPolicy policy,
            ActiveJobs activeJobs,
            LiveExecutors executors,
            ExecutorExclusion exclusion,
            Consumer<Command> commands) {
        this.policy = policy;
        this.activeJobs = activeJobs;
        this.executors = executors;
        this.exclusion = exclusion;
        this.commands = commands;
    }

    /** {@code nextTaskId} divides the tasks that have been launched from those that will be. */
    void ended(TaskAttempt attempt, TaskOutcome outcome, long nextTaskId) {
        if (outcome instanceof TaskOutcome.Succeeded succeeded) {
            succeeded(attempt, succeeded, nextTaskId);
        } else if (outcome instanceof TaskOutcome.Threw threw) {
            threw(attempt, threw.failure());
        } else if (outcome instanceof TaskOutcome.MissedShuffleInput missed) {
            inputMissed(attempt, missed, nextTaskId);
        } else if (outcome instanceof TaskOutcome.MissedBlock missed) {
            attempt.run.retry(attempt.partition);
            activeJobs.invalidate();
            // Each miss drops one block, which is progress, so the stage fails only if one partition keeps missing.
            checkMisses(attempt.run, attempt.run.countBlockMiss(attempt.partition), missed.reason());
        } else if (outcome instanceof TaskOutcome.Fatal fatal) {
            activeJobs.fail(attempt.run, fatal.reason(), null);
        } else {
            resultTooLarge(attempt.run, ((TaskOutcome.ResultTooLarge) outcome).bytes());
        }
    }

    /** If the executor failed, one of its tasks may be what killed it, so they cannot be retried for ever. */
    void lossExplained(LiveExecutor lost, String reason, boolean failed) {
        AttemptHistory.FailedAttempt failure =
                new AttemptHistory.FailedAttempt(lost, "the executor was lost: " + reason, null);
        for (StageRun run : activeJobs.all()) {
            for (int partition : run.resolveLoss(lost)) {
                if (failed && !run.ended) {
                    mayRetryAfter(run, partition, failure);
                }
            }
            if (!failed) {
                run.forgetFailuresOn(lost);
            }
            run.retryAfterLossExplained();
        }
        activeJobs.invalidate();
    }

    private void threw(TaskAttempt attempt, Failure failure) {
        StageRun run = attempt.run;
        if (mayRetryAfter(
                run,
                attempt.partition,
                new AttemptHistory.FailedAttempt(attempt.executor, failure.summary(), failure))) {
            run.retry(attempt.partition);
            activeJobs.invalidate();
            commands.accept(new Command.Warn("Task " + attempt.partition + " of stage " + run.stage.id() + " ("
                    + run.stage.callSite() + ") failed, and will be retried: " + failure.summary()));
        }
    }

    /** Counts a failure. If it is one too many, fails the stage and returns false. */
    private boolean mayRetryAfter(StageRun run, int partition, AttemptHistory.FailedAttempt last) {
        List<AttemptHistory.FailedAttempt> failures = run.countFailure(partition, last);
        if (failures.size() < policy.maxTaskFailures()) {
            return true;
        }
        AttemptHistory.FailedAttempt first = failures.get(0);
        activeJobs.fail(
                run,
                "task " + partition + " failed"
                        + (failures.size() == 1 ? "" : " " + failures.size() + " times, first")
                        + " on executor " + first.executor().id() + " ("
                        + first.executor().host() + "): " + first.reason()
                        + (first.reason().equals(last.reason())
                                ? ""
                                : "\nThe last failure was on executor "
                                        + last.executor().id() + ": " + last.reason()),
                first.cause() != null ? first.cause() : last.cause());
        return false;
    }

    private void succeeded(TaskAttempt attempt, TaskOutcome.Succeeded outcome, long nextTaskId) {
        StageRun run = attempt.run;
        run.successes++;
        run.resetFailures(attempt).forEach(exclusion::recordFailure);
        List.copyOf(run.running.getOrDefault(attempt.partition, List.of())).forEach(activeJobs::kill);
        if (run.speculation != null) {
            run.speculation.succeeded(attempt);
        }
        boolean first = run.outputs == null || run.outputs.record(attempt.partition, attempt.executor, nextTaskId);
        if (first) {
            accumulate(run, outcome.updates());
        } else {
            run.jobs.forEach(job -> job.recovered = true);
        }
        if (run.outputs != null) {
            if (run.outputs.isComplete()) {
                activeJobs.invalidate();
            }
            return;
        }
        Job job = run.jobs.get(0);
        for (byte[] chunk : outcome.chunks()) {
            job.resultBytes += chunk.length;
        }
        if (policy.maxResultBytes() > 0 && job.resultBytes > policy.maxResultBytes()) {
            resultTooLarge(run, job.resultBytes);
            return;
        }
        commands.accept(new Command.Result(job.id, attempt.partition, outcome.chunks()));
        if (run.isDone()) {
            activeJobs.succeed(job.id);
        }
    }

    void accumulate(StageRun run, List<byte[]> updates) {
        if (!updates.isEmpty()) {
            commands.accept(
                    new Command.Accumulate(run.jobs.stream().map(job -> job.id).toList(), updates));
        }
    }

    private void inputMissed(TaskAttempt attempt, TaskOutcome.MissedShuffleInput missed, long nextTaskId) {
        StageRun run = attempt.run;
        run.retry(attempt.partition);
        run.inputMissed(missed.shuffle());
        activeJobs.invalidate();
        if (missed.holder() != null && run.taskBuilder.input(missed.shuffle()).forget(missed.holder(), attempt.id)) {
            Optional.ofNullable(executors.find(missed.holder())).ifPresent(exclusion::recordFailure);
            activeJobs.somethingWasLost();
            checkMisses(run, run.countFetchFailure(attempt.id, nextTaskId), missed.reason());
        }
    }

    private void checkMisses(StageRun run, int failures, String reason) {
        if (failures >= policy.maxStageAttempts()) {
            activeJobs.fail(
                    run,
                    "its input could not be fetched " + failures + " times in a row ("
                            + SchedulerKeys.MAX_STAGE_ATTEMPTS.key() + "). " + reason,
                    null);
        }
    }

    private void resultTooLarge(StageRun run, long bytes) {
        activeJobs.fail(
                run,
                "its results take at least " + Values.formatBytes(bytes) + ", more than " + Keys.MAX_RESULT_BYTES.key()
                        + " (" + Values.formatBytes(policy.maxResultBytes())
                        + "). Save them to files, or raise that setting.",
                null);
    }
}
