package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.Failure;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One effort to complete a stage: a job's result stage, or the missing outputs of a shuffle. */
final class StageRun {
    /** How often a partition has failed, and its first failure: the later ones often follow from that. */
    record Failures(
            int count,
            Worker worker,
            String reason,
            @Nullable Failure cause) {}

    /** What is known of a partition that needed more than one attempt. */
    private static final class History {
        final List<Worker> threwOn = new ArrayList<>(0);
        int lastNumber;
        int blockMisses;

        @Nullable
        Failures failures;
    }

    final int id;
    final Stage stage;
    final Briefing briefing;
    final Progress progress;

    /** Null for a result stage. */
    final @Nullable ShuffleLocations outputs;

    /** The jobs that cannot finish without it, the earliest first. A result stage has exactly one. */
    final List<Job> jobs = new ArrayList<>(1);

    /** The attempts that count, by partition. */
    final Map<Integer, List<Attempt>> running = new LinkedHashMap<>();

    /** The attempt that has leave to commit, by partition. */
    final Map<Integer, Attempt> committers = new HashMap<>();

    final @Nullable Stragglers stragglers;

    boolean started;
    boolean retired;

    private final Locations locations;
    private final BitSet waiting = new BitSet();

    /** Waiting partitions that have thrown. They skip delay scheduling, and go where they have not. */
    private final Set<Integer> moving = new LinkedHashSet<>();

    private final Map<Integer, History> histories = new HashMap<>();

    /** Shuffles that a task turned out to need, though a cache seemed to cover them. */
    private final Set<Integer> provenInputs = new HashSet<>();

    private @Nullable Placement placement;
    private long firstTaskOfAttempt;
    private int fetchFailuresInARow;

    StageRun(
            int id,
            Stage stage,
            BitSet partitions,
            @Nullable ShuffleLocations outputs,
            Locations locations,
            Policy policy) {
        this.id = id;
        this.stage = stage;
        this.outputs = outputs;
        this.locations = locations;
        briefing = new Briefing(id, stage, locations);
        waiting.or(partitions);
        progress = new Progress(partitions.cardinality());
        stragglers = policy.speculation() == null ? null : new Stragglers(policy.speculation(), progress.tasks());
    }

    Map<String, String> properties() {
        return jobs.get(0).properties;
    }

    boolean hasWaitingTasks() {
        return !waiting.isEmpty() || !moving.isEmpty();
    }

    boolean isDone() {
        return !hasWaitingTasks() && running.isEmpty();
    }

    /** Call it when something has been lost: its own outputs may be missing, and its tasks' cached inputs elsewhere. */
    void reconsider() {
        if (stage.plan().steps().stream().anyMatch(step -> locations.level(step.dataset()) != null)) {
            placement = null;
        }
        if (outputs != null) {
            BitSet lost = outputs.missing();
            lost.andNot(waiting);
            lost.stream()
                    .filter(map -> !running.containsKey(map) && !moving.contains(map))
                    .forEach(this::await);
        }
    }

    /** The shuffles that must be completed before more of its tasks can start. */
    List<Integer> missingInputs() {
        List<Integer> needed =
                stage.plan().shufflesNeeded(step -> locations.cachedPartitions(step.dataset()) == step.partitions());
        provenInputs.stream()
                .filter(shuffle -> !needed.contains(shuffle))
                .toList()
                .forEach(needed::add);
        needed.removeIf(shuffle -> briefing.input(shuffle).isComplete());
        return needed;
    }

    void provedToNeed(int shuffle) {
        provenInputs.add(shuffle);
    }

    /** Launches up to {@code most} tasks. Returns when it could do more by waiting alone, or {@link Placement#NEVER}. */
    long assign(long nowMillis, int most, Cluster cluster, Policy policy, Placement.Launcher launcher) {
        int left = most;
        for (int partition : List.copyOf(moving)) {
            Worker worker = left == 0 ? null : placeForRetry(history(partition), cluster, policy);
            if (worker != null) {
                launcher.launch(partition, worker);
                left--;
            }
        }
        if (placement == null) {
            // Made on first use, when the stage's inputs are complete and so are the caches that they filled.
            Placement made = new Placement(cluster, policy.localityWaitMillis(), waiting);
            waiting.stream().forEach(partition -> made.add(partition, briefing.preference(partition)));
            placement = made;
        }
        return placement.assign(nowMillis, left, launcher);
    }

    /** A first retry takes any slot. Later ones, and a last one, wait for an executor that has not been tried. */
    private static @Nullable Worker placeForRetry(History history, Cluster cluster, Policy policy) {
        Worker untried = cluster.findFree(worker -> !history.threwOn.contains(worker));
        boolean triedAll = history.threwOn.stream()
                        .distinct()
                        .filter(worker -> !worker.avoided)
                        .count()
                >= cluster.usableWorkers();
        boolean mayRepeat = triedAll || (requireNonNull(history.failures).count() == 1 && policy.maxTaskFailures() > 2);
        return untried == null && mayRepeat ? cluster.findFree(worker -> true) : untried;
    }

    /** Returns the attempt's number, which no other attempt at the partition has had. */
    int start(Attempt attempt) {
        waiting.clear(attempt.partition);
        moving.remove(attempt.partition);
        List<Attempt> rivals = running.computeIfAbsent(attempt.partition, absent -> new ArrayList<>(1));
        rivals.add(attempt);
        if (rivals.size() == 1 && stragglers != null) {
            stragglers.started(attempt);
        }
        return rivals.size() > 1 || histories.containsKey(attempt.partition)
                ? ++history(attempt.partition).lastNumber
                : 0;
    }

    /** From now on the attempt does not count. */
    void drop(Attempt attempt) {
        attempt.counts = false;
        committers.remove(attempt.partition, attempt);
        List<Attempt> rivals = requireNonNull(running.get(attempt.partition));
        rivals.remove(attempt);
        if (rivals.isEmpty()) {
            running.remove(attempt.partition);
        }
    }

    /** Makes the partition wait again, unless another attempt at it is still running. */
    void retry(int partition) {
        History history = history(partition);
        if (running.containsKey(partition)) {
            return;
        }
        if (history.threwOn.isEmpty()) {
            await(partition);
        } else {
            moving.add(partition);
        }
    }

    private void await(int partition) {
        waiting.set(partition);
        if (placement != null) {
            placement.add(partition, briefing.preference(partition));
        }
    }

    /** {@code cause} is null if the executor was lost. */
    Failures countFailure(Attempt attempt, String reason, @Nullable Failure cause) {
        History history = history(attempt.partition);
        if (cause != null) {
            history.threwOn.add(attempt.worker);
        }
        Failures first = history.failures;
        history.failures = first == null
                ? new Failures(1, attempt.worker, reason, cause)
                : new Failures(first.count() + 1, first.worker(), first.reason(), first.cause());
        return history.failures;
    }

    /** The other executors on which the partition threw before it succeeded. Its failures are forgotten. */
    List<Worker> vindicate(Attempt success) {
        fetchFailuresInARow = 0;
        History history = histories.get(success.partition);
        if (history == null) {
            return List.of();
        }
        List<Worker> blamed = history.threwOn.stream()
                .distinct()
                .filter(worker -> worker != success.worker)
                .toList();
        history.threwOn.clear();
        history.failures = null;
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
            progress.attempt++;
            fetchFailuresInARow++;
        }
        return fetchFailuresInARow;
    }

    private History history(int partition) {
        return histories.computeIfAbsent(partition, absent -> new History());
    }
}
