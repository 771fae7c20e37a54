package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One effort to complete a stage: a job's result stage, or the missing outputs of a shuffle. */
final class StageRun {
    final int id;
    final Stage stage;

    /** Exactly one of these two is set. */
    final @Nullable Job job;

    final @Nullable ShuffleLocations outputs;

    /** The jobs that cannot finish without it. */
    final List<Job> dependants = new ArrayList<>();

    /** The executors that hold a definition of it, and which one. */
    final Map<Worker, StageDefinition> informed = new LinkedHashMap<>();

    /** The tasks that are running, by partition. */
    final Map<Integer, Long> running = new HashMap<>();

    private final Locations locations;
    private final BitSet waiting = new BitSet();
    private final Map<Integer, Integer> retries = new HashMap<>();
    private final Map<Integer, Integer> failures = new HashMap<>();

    /** Shuffles that a task turned out to need, though a cache seemed to cover them. */
    private final Set<Integer> provenInputs = new HashSet<>();

    private @Nullable Placement placement;
    private @Nullable StageDefinition definition;
    private long definedAtVersion;
    private int attempt;
    private long firstTaskOfAttempt;
    private int fetchFailuresInARow;
    private boolean abandoned;

    StageRun(int id, Job job, Locations locations) {
        this(id, job.stage, job, null, locations);
        waiting.set(job.firstPartition, job.firstPartition + job.results().size());
    }

    StageRun(int id, Stage stage, ShuffleLocations outputs, Locations locations) {
        this(id, stage, null, outputs, locations);
        reconsider();
    }

    private StageRun(int id, Stage stage, @Nullable Job job, @Nullable ShuffleLocations outputs, Locations locations) {
        this.id = id;
        this.stage = stage;
        this.job = job;
        this.outputs = outputs;
        this.locations = locations;
    }

    boolean hasWaitingTasks() {
        return !waiting.isEmpty();
    }

    /** Its running tasks have been killed, and whatever they report is ignored. */
    boolean isAbandoned() {
        return abandoned;
    }

    void abandon() {
        abandoned = true;
    }

    /** Call it when something has been lost: its own outputs may be missing, and its tasks' inputs elsewhere. */
    void reconsider() {
        for (int map = 0; outputs != null && map < stage.partitions(); map++) {
            waiting.set(map, !outputs.has(map) && !running.containsKey(map));
        }
        placement = null;
    }

    /** The shuffles that must be completed before more of its tasks can start. */
    List<Integer> missingInputs() {
        List<Integer> needed =
                stage.plan().shufflesNeeded(step -> locations.cachedPartitions(step.dataset()) == step.partitions());
        provenInputs.stream()
                .filter(shuffle -> !needed.contains(shuffle))
                .toList()
                .forEach(needed::add);
        needed.removeIf(shuffle -> input(shuffle).isComplete());
        return needed;
    }

    ShuffleLocations input(int shuffle) {
        return locations.ofShuffle(shuffle, stage.parent(shuffle));
    }

    /** Call it before launching, after anything that may have moved its input. */
    void refreshDefinition() {
        List<Integer> shuffles = stage.plan().shufflesNeeded(step -> false);
        long version = 0;
        for (int shuffle : shuffles) {
            version += input(shuffle).version();
        }
        if (definition != null && version == definedAtVersion) {
            return;
        }
        List<Integer> persisted = new ArrayList<>();
        for (StagePlan.Step step : stage.plan().steps()) {
            if (locations.isPersisted(step.dataset())) {
                persisted.add(step.dataset());
            }
        }
        List<MapOutputs> inputs = new ArrayList<>();
        shuffles.forEach(shuffle -> inputs.add(input(shuffle).snapshot()));
        definedAtVersion = version;
        definition =
                new StageDefinition(id, stage.id(), attempt, stage.partitions(), stage.shipped(), persisted, inputs);
    }

    /** The definition, if the worker does not have the current one. It counts as sent. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    StageDefinition definitionFor(Worker worker) {
        return informed.put(worker, requireNonNull(definition)) == definition ? null : definition;
    }

    /** Made on first use, when the stage's inputs are complete and so are the caches that they filled. */
    Placement placement(Cluster cluster, Policy policy) {
        if (placement == null) {
            placement = new Placement(cluster, policy.localityWaitMillis(), waiting);
            for (int partition = waiting.nextSetBit(0); partition >= 0; partition = waiting.nextSetBit(partition + 1)) {
                placement.add(partition, preference(partition));
            }
        }
        return placement;
    }

    Task start(long taskId, int partition, Worker worker) {
        waiting.clear(partition);
        running.put(partition, taskId);
        List<Task.SourcePartition> inputs = new ArrayList<>(1);
        List<Task.RemoteBlock> cachedElsewhere = new ArrayList<>(0);
        // A cached partition may be evicted before the task reads it, so the task gets all that lies behind it too.
        stage.plan().walk(partition, (step, at) -> {
            Input input = stage.input(step.dataset(), at);
            if (input != null) {
                inputs.add(new Task.SourcePartition(new BlockId(step.dataset(), at), input));
            }
            List<Worker> holders = locations.holders(step.dataset(), at);
            if (!holders.isEmpty() && !holders.contains(worker)) {
                cachedElsewhere.add(new Task.RemoteBlock(new BlockId(step.dataset(), at), holders.get(0).peer));
            }
            return true;
        });
        return new Task(taskId, id, partition, retries.getOrDefault(partition, 0), inputs, cachedElsewhere);
    }

    /** Call it when a task succeeds, or when the loss of an executor explains the failures. */
    void forgiveFetchFailures() {
        fetchFailuresInARow = 0;
    }

    void retry(int partition) {
        retries.merge(partition, 1, Integer::sum);
        waiting.set(partition);
        if (placement != null) {
            placement.add(partition, preference(partition));
        }
    }

    /** Returns how often the partition has now failed. */
    int countFailure(int partition) {
        return failures.merge(partition, 1, Integer::sum);
    }

    void provedToNeed(int shuffle) {
        provenInputs.add(shuffle);
    }

    /** Returns how many there have been in a row. Tasks that were running at the same time share one. */
    int countFetchFailure(long task, long nextTaskId) {
        if (task >= firstTaskOfAttempt) {
            firstTaskOfAttempt = nextTaskId;
            attempt++;
            fetchFailuresInARow++;
        }
        return fetchFailuresInARow;
    }

    /** The nearest cached partition behind the task decides, or else its first input that has hosts. */
    private Placement.Preference preference(int partition) {
        List<Worker> workers = new ArrayList<>(0);
        List<String> hosts = new ArrayList<>(0);
        stage.plan().walk(partition, (step, at) -> {
            if (workers.isEmpty()) {
                workers.addAll(locations.holders(step.dataset(), at));
            }
            Input input = stage.input(step.dataset(), at);
            if (input != null && hosts.isEmpty()) {
                hosts.addAll(input.hosts());
            }
            return workers.isEmpty();
        });
        return new Placement.Preference(workers, workers.isEmpty() ? hosts : List.of());
    }
}
