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

/** One effort to complete a stage: a job's result stage, or the missing outputs of a shuffle. */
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

    /** The attempts that count, by partition. */
    final Map<Integer, List<TaskAttempt>> running = new LinkedHashMap<>();

    /** The attempt that has leave to commit, by partition. */
    final Map<Integer, TaskAttempt> committers = new HashMap<>();

    final @Nullable Speculation speculation;

    /** How often it has had to wait for lost input. */
    int stageAttempt;

    /** The attempts that hold a slot, also those that no longer count. */
    int occupiedSlots;

    int successes;
    boolean started;
    boolean retired;

    private final DataLocations locations;
    private final SchedulerPolicy policy;
    private final BitSet waiting = new BitSet();

    /** Waiting partitions that have thrown. They skip delay scheduling, and go where they have not. */
    private final Set<Integer> moving = new LinkedHashSet<>();

    /** Partitions that may have used up their attempts. They wait to learn why an executor was lost. */
    private final Set<Integer> held = new HashSet<>();

    private final Map<Integer, AttemptHistory> histories = new HashMap<>();

    /** Shuffles that a task turned out to need, though a cache seemed to cover them. */
    private final Set<Integer> provenInputs = new HashSet<>();

    private @Nullable DelayScheduling placement;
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

    Command.StageEnded ended() {
        return new Command.StageEnded(stage.id(), successes >= tasks);
    }

    Map<String, String> properties() {
        return jobs.get(0).properties;
    }

    boolean hasWaitingTasks() {
        return !waiting.isEmpty() || !moving.isEmpty();
    }

    boolean isDone() {
        return !hasWaitingTasks() && running.isEmpty() && held.isEmpty();
    }

    int waitingTasks() {
        return waiting.cardinality() + moving.size();
    }

    /** The speculative copies that it would launch if there were slots. */
    long copiesDue(long nowMillis) {
        return speculation == null ? 0 : speculation.due(nowMillis);
    }

    Stream<DelayScheduling.Preference> preferencesOfWaiting() {
        return waiting.stream().mapToObj(taskBuilder::preference);
    }

    /** Call it when something has been lost: its own outputs may be missing, and its tasks' cached inputs elsewhere. */
    void reconsider() {
        if (stage.plan().steps().stream().anyMatch(step -> locations.level(step.rdd()) != null)) {
            placement = null;
        }
        if (outputs != null) {
            BitSet lost = outputs.missing();
            lost.andNot(waiting);
            lost.stream()
                    .filter(map -> !running.containsKey(map) && !moving.contains(map) && !held.contains(map))
                    .forEach(this::await);
        }
    }

    /** The shuffles that must be completed before more of its tasks can start. */
    List<Integer> missingInputs() {
        List<Integer> needed =
                stage.plan().shufflesNeeded(step -> locations.cachedPartitions(step.rdd()) == step.partitions());
        provenInputs.stream()
                .filter(shuffle -> !needed.contains(shuffle))
                .toList()
                .forEach(needed::add);
        needed.removeIf(shuffle -> taskBuilder.input(shuffle).isComplete());
        return needed;
    }

    void provedToNeed(int shuffle) {
        provenInputs.add(shuffle);
    }

    /** Launches up to {@code most} tasks. Returns when it could do more by waiting alone, or {@link DelayScheduling#NEVER}. */
    long assign(long nowMillis, int most, LiveExecutors cluster, DelayScheduling.Launcher launcher) {
        int left = most;
        for (int partition : List.copyOf(moving)) {
            LiveExecutor worker =
                    left == 0 ? null : history(partition).placeForRetry(cluster, policy.maxTaskFailures());
            if (worker != null) {
                launcher.launch(partition, worker);
                left--;
            }
        }
        if (placement == null) {
            // Made on first use, when the stage's inputs are complete and so are the caches that they filled.
            DelayScheduling made = new DelayScheduling(cluster, policy.localityWaitMillis(), waiting);
            waiting.stream().forEach(partition -> made.add(partition, taskBuilder.preference(partition)));
            placement = made;
        }
        return placement.assign(nowMillis, left, launcher);
    }

    /** Returns the attempt's number, which no other attempt at the partition has had. */
    int start(TaskAttempt attempt) {
        waiting.clear(attempt.partition);
        moving.remove(attempt.partition);
        List<TaskAttempt> rivals = running.computeIfAbsent(attempt.partition, absent -> new ArrayList<>(1));
        rivals.add(attempt);
        if (rivals.size() == 1 && speculation != null) {
            speculation.started(attempt);
        }
        return rivals.size() > 1 || histories.containsKey(attempt.partition)
                ? ++history(attempt.partition).lastNumber
                : 0;
    }

    /** From now on the attempt does not count. */
    void drop(TaskAttempt attempt) {
        attempt.counts = false;
        committers.remove(attempt.partition, attempt);
        List<TaskAttempt> rivals = requireNonNull(running.get(attempt.partition));
        rivals.remove(attempt);
        if (rivals.isEmpty()) {
            running.remove(attempt.partition);
        }
    }

    /** Makes the partition wait again, unless another attempt at it is still running. */
    void retry(int partition) {
        AttemptHistory history = history(partition);
        if (running.containsKey(partition)) {
            return;
        }
        if (history.awaitsVerdict(policy.maxTaskFailures())) {
            held.add(partition);
        } else if (history.threwOn().isEmpty()) {
            await(partition);
        } else {
            moving.add(partition);
        }
    }

    private void await(int partition) {
        waiting.set(partition);
        if (placement != null) {
            placement.add(partition, taskBuilder.preference(partition));
        }
    }

    /** Returns all of the partition's failures since it last succeeded. */
    List<AttemptHistory.Strike> countFailure(int partition, AttemptHistory.Strike strike) {

        history(partition).strikes.add(strike);
        return history(partition).strikes;
    }

    /** The attempt's executor is lost. Whether that counts against the task, {@link #settle} will say. */
    void doubt(TaskAttempt attempt) {
        history(attempt.partition).doubts.add(attempt.worker);
        retry(attempt.partition);
    }

    /** Ends the doubts about a lost executor. Returns the partitions that it ran, but for those that have succeeded. */
    List<Integer> settle(LiveExecutor lost) {
        List<Integer> partitions = new ArrayList<>();
        histories.forEach((partition, history) -> {
            if (history.doubts.removeIf(worker -> worker == lost)) {
                partitions.add(partition);
            }
        });
        return partitions;
    }

    /** Forgets the failures on an executor. While it is being killed, its tasks may throw. */
    void forgive(LiveExecutor lost) {
        histories.values().forEach(history -> history.strikes.removeIf(strike -> strike.worker() == lost));
    }

    /** Lets the held partitions wait again, as far as their doubts are settled. */
    void resume() {
        List<Integer> partitions = List.copyOf(held);
        held.clear();
        partitions.forEach(this::retry);
    }

    /** The other executors on which the partition threw before it succeeded. Its failures are forgotten. */
    List<LiveExecutor> vindicate(TaskAttempt success) {
        fetchFailuresInARow = 0;
        AttemptHistory history = histories.get(success.partition);
        if (history == null) {
            return List.of();
        }
        List<LiveExecutor> blamed = history.threwOn().stream()
                .filter(worker -> worker != success.worker)
                .toList();
        history.strikes.clear();
        history.doubts.clear();
        history.blockMisses = 0;
        return blamed;
    }

    int countBlockMiss(int partition) {
        return ++history(partition).blockMisses;
    }

    /** Call it when the loss of an executor explains them. */
    void forgiveFetchFailures() {
        fetchFailuresInARow = 0;
        histories.values().forEach(history -> history.blockMisses = 0);
    }

    /** Returns how many there have been in a row. Tasks that were running at the same time share one. */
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
