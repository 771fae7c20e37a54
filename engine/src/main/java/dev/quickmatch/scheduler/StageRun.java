package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.plan.Stage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a stage's missing tasks: a job's result stage, or the missing outputs of a shuffle. */
final class StageRun {
    final int id;
    final Stage stage;
    final TaskBuilder taskBuilder;

    /** How many tasks it began with. */
    final int tasks;

    /** Null for a result stage. */
    final @Nullable ShuffleLocations outputs;

    /** The jobs that cannot finish without it, the earliest first. A result stage has exactly one. */
    final List<Job> jobs = new ArrayList<>(1);

    /** The active attempts, by partition. */
    final Map<Integer, List<TaskAttempt>> running = new LinkedHashMap<>();

    /** The attempt that has permission to commit, by partition. */
    final Map<Integer, TaskAttempt> committers = new HashMap<>();

    final @Nullable Speculation speculation;

    /** How often the run has had to wait for lost input. */
    int stageAttempt;

    /** How many attempts hold a slot, including those that are being killed. */
    int occupiedSlots;

    int successes;
    boolean started;
    boolean ended;

    private final DataLocations locations;
    private final SchedulerPolicy policy;
    private final BitSet waiting = new BitSet();

    /**
     * Waiting partitions that have thrown. They skip delay scheduling, and prefer an executor on which they have not
     * thrown.
     */
    private final Set<Integer> retryElsewhere = new LinkedHashSet<>();

    /** Partitions that may have used up their attempts. They wait to learn why an executor was lost. */
    private final Set<Integer> awaitingLossReason = new HashSet<>();

    private final Map<Integer, AttemptHistory> histories = new HashMap<>();

    /** Shuffles that a task turned out to need, though the RDDs after them seemed to be cached. */
    private final Set<Integer> missedInputs = new HashSet<>();

    private @Nullable DelayScheduling delayScheduling;
    private long firstTaskOfAttempt;
    private int fetchFailuresInARow;

    StageRun(
            int id,
            Stage stage,
            BitSet partitions,
            @Nullable ShuffleLocations outputs,
            DataLocations locations,
            SchedulerPolicy policy) {
        this.id = id;
        this.stage = stage;
        this.outputs = outputs;
        this.locations = locations;
        this.policy = policy;
        taskBuilder = new TaskBuilder(id, stage, locations);
        waiting.or(partitions);
        tasks = partitions.cardinality();
        speculation = policy.speculation() == null ? null : new Speculation(policy.speculation(), tasks);
    }

    Command.StageEnded endedCommand() {
        return new Command.StageEnded(stage.id(), successes >= tasks);
    }

    Map<String, String> properties() {
        return jobs.get(0).properties;
    }

    boolean hasWaitingTasks() {
        return !waiting.isEmpty() || !retryElsewhere.isEmpty();
    }

    boolean isDone() {
        return !hasWaitingTasks() && running.isEmpty() && awaitingLossReason.isEmpty();
    }

    int waitingTasks() {
        return waiting.cardinality() + retryElsewhere.size();
    }

    /** The speculative copies that it would launch if there were slots. */
    long copiesDue(long nowMillis) {
        return speculation == null ? 0 : speculation.due(nowMillis);
    }

    Stream<DelayScheduling.Preference> preferencesOfWaiting() {
        return waiting.stream().mapToObj(taskBuilder::preference);
    }

    /**
     * Call it when an executor or a map output is lost: the run's own outputs may be missing, and its tasks' cached
     * inputs may have moved.
     */
    void updateAfterLoss() {
        if (stage.plan().steps().stream().anyMatch(step -> locations.level(step.rdd()) != null)) {
            delayScheduling = null;
        }
        if (outputs != null) {
            BitSet lost = outputs.missing();
            lost.andNot(waiting);
            lost.stream()
                    .filter(map -> !running.containsKey(map)
                            && !retryElsewhere.contains(map)
                            && !awaitingLossReason.contains(map))
                    .forEach(this::enqueue);
        }
    }

    /** The shuffles that must be completed before more of its tasks can start. */
    List<Integer> missingInputs() {
        List<Integer> needed =
                stage.plan().shufflesNeeded(step -> locations.cachedPartitions(step.rdd()) == step.partitions());
        missedInputs.stream()
                .filter(shuffle -> !needed.contains(shuffle))
                .toList()
                .forEach(needed::add);
        needed.removeIf(shuffle -> taskBuilder.input(shuffle).isComplete());
        return needed;
    }

    void inputMissed(int shuffle) {
        missedInputs.add(shuffle);
    }

    /**
     * Launches up to {@code most} tasks. Returns the time at which delay scheduling allows more, or
     * {@link DelayScheduling#NEVER}.
     */
    long assign(long nowMillis, int most, LiveExecutors executors, DelayScheduling.Launcher launcher) {
        int left = most;
        for (int partition : List.copyOf(retryElsewhere)) {
            LiveExecutor executor =
                    left == 0 ? null : history(partition).placeForRetry(executors, policy.maxTaskFailures());
            if (executor != null) {
                launcher.launch(partition, executor);
                left--;
            }
        }
        if (delayScheduling == null) {
            // Made on first use, when the stage's inputs are complete and so are the caches that they filled.
            DelayScheduling made = new DelayScheduling(executors, policy.localityWaitMillis(), waiting);
            waiting.stream().forEach(partition -> made.add(partition, taskBuilder.preference(partition)));
            delayScheduling = made;
        }
        return delayScheduling.assign(nowMillis, left, launcher);
    }

    /** Returns the attempt's number, which no other attempt at the partition has had. */
    int start(TaskAttempt attempt) {
        waiting.clear(attempt.partition);
        retryElsewhere.remove(attempt.partition);
        List<TaskAttempt> attempts = running.computeIfAbsent(attempt.partition, absent -> new ArrayList<>(1));
        attempts.add(attempt);
        if (attempts.size() == 1 && speculation != null) {
            speculation.started(attempt);
        }
        return attempts.size() > 1 || histories.containsKey(attempt.partition)
                ? ++history(attempt.partition).lastNumber
                : 0;
    }

    /** Makes the attempt inactive, so that its outcome is ignored. */
    void drop(TaskAttempt attempt) {
        attempt.active = false;
        committers.remove(attempt.partition, attempt);
        List<TaskAttempt> attempts = requireNonNull(running.get(attempt.partition));
        attempts.remove(attempt);
        if (attempts.isEmpty()) {
            running.remove(attempt.partition);
        }
    }

    /** Makes the partition wait again, unless another attempt at it is still running. */
    void retry(int partition) {
        AttemptHistory history = history(partition);
        if (running.containsKey(partition)) {
            return;
        }
        if (history.needsLossReason(policy.maxTaskFailures())) {
            awaitingLossReason.add(partition);
        } else if (history.threwOn().isEmpty()) {
            enqueue(partition);
        } else {
            retryElsewhere.add(partition);
        }
    }

    private void enqueue(int partition) {
        waiting.set(partition);
        if (delayScheduling != null) {
            delayScheduling.add(partition, taskBuilder.preference(partition));
        }
    }

    /** Returns all of the partition's failures since it last succeeded. */
    List<AttemptHistory.FailedAttempt> countFailure(int partition, AttemptHistory.FailedAttempt failure) {

        history(partition).failures.add(failure);
        return history(partition).failures;
    }

    /** The attempt's executor is lost. Whether that counts as a failure is open until {@link #resolveLoss}. */
    void attemptLost(TaskAttempt attempt) {
        history(attempt.partition).unexplainedLosses.add(attempt.executor);
        retry(attempt.partition);
    }

    /**
     * Call it when an executor's loss is explained. Returns the partitions that the executor was running, except those
     * that have since succeeded.
     */
    List<Integer> resolveLoss(LiveExecutor lost) {
        List<Integer> partitions = new ArrayList<>();
        histories.forEach((partition, history) -> {
            if (history.unexplainedLosses.removeIf(executor -> executor == lost)) {
                partitions.add(partition);
            }
        });
        return partitions;
    }

    /**
     * Forgets the failures on an executor that the cluster took away, since tasks may throw while it is being killed.
     */
    void forgetFailuresOn(LiveExecutor lost) {
        histories.values().forEach(history -> history.failures.removeIf(failure -> failure.executor() == lost));
    }

    /** Retries the partitions that waited for the reason of a loss, unless they still wait for another's. */
    void retryAfterLossExplained() {
        List<Integer> partitions = List.copyOf(awaitingLossReason);
        awaitingLossReason.clear();
        partitions.forEach(this::retry);
    }

    /** Forgets the failures of a partition that has succeeded. Returns the other executors on which it threw. */
    List<LiveExecutor> resetFailures(TaskAttempt success) {
        fetchFailuresInARow = 0;
        AttemptHistory history = histories.get(success.partition);
        if (history == null) {
            return List.of();
        }
        List<LiveExecutor> threwElsewhere = history.threwOn().stream()
                .filter(executor -> executor != success.executor)
                .toList();
        history.failures.clear();
        history.unexplainedLosses.clear();
        history.blockMisses = 0;
        return threwElsewhere;
    }

    int countBlockMiss(int partition) {
        return ++history(partition).blockMisses;
    }

    /** Call it when an executor is lost, which explains the failed fetches so far. */
    void resetFetchFailures() {
        fetchFailuresInARow = 0;
        histories.values().forEach(history -> history.blockMisses = 0);
    }

    /**
     * Returns how many fetch failures there have been in a row. Those of tasks that ran at the same time count as one.
     */
    int countFetchFailure(long task, long nextTaskId) {
        if (task >= firstTaskOfAttempt) {
            firstTaskOfAttempt = nextTaskId;
            stageAttempt++;
            fetchFailuresInARow++;
        }
        return fetchFailuresInARow;
    }

    private AttemptHistory history(int partition) {
        return histories.computeIfAbsent(partition, absent -> new AttemptHistory());
    }
}
