package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the messages that launch the tasks of one run of a stage, and finds where each task would best run. */
final class TaskBuilder {
    /** The definition of the run that each executor was last sent. */
    final Map<LiveExecutor, StageDefinition> sentDefinitions = new LinkedHashMap<>();

    private final int run;
    private final Stage stage;
    private final DataLocations locations;
    private @Nullable StageDefinition definition;
    private long definedAtVersion;
    private int replicas;

    TaskBuilder(int run, Stage stage, DataLocations locations) {
        this.run = run;
        this.stage = stage;
        this.locations = locations;
    }

    ShuffleLocations input(int shuffle) {
        return locations.ofShuffle(shuffle, stage.parent(shuffle));
    }

    /** Call it before launching, after anything that may have moved the stage's input. */
    void refresh(int stageAttempt, Map<String, String> properties) {
        List<Integer> shuffles = stage.plan().shufflesNeeded(step -> false);
        long version = stageAttempt;
        for (int shuffle : shuffles) {
            version += input(shuffle).version();
        }
        if (definition != null && version == definedAtVersion) {
            return;
        }
        Map<Integer, CacheLevel> persisted = new HashMap<>();
        for (int index = 0; index < stage.plan().steps().size(); index++) {
            StagePlan.Step step = stage.plan().steps().get(index);
            CacheLevel level = locations.level(step.rdd());
            if (level != null) {
                persisted.put(step.rdd(), level);
                replicas = Math.max(replicas, level.replicas());
                if (stage.isLocalCheckpoint(index)) {
                    locations.markIrreplaceable(step.rdd());
                }
            }
        }
        List<MapOutputs> inputs = new ArrayList<>();
        shuffles.forEach(shuffle -> inputs.add(input(shuffle).snapshot()));
        definedAtVersion = version;
        definition = new StageDefinition(
                run, stage.id(), stageAttempt, stage.partitions(), stage.shipped(), persisted, inputs, properties);
    }

    /** The RDD was unpersisted. {@link #refresh} must follow before the next launch. */
    void stopCaching(int rdd) {
        if (definition != null && definition.persisted().containsKey(rdd)) {
            definition = null;
        }
    }

    /** Adds the task to a launch, and the definition too if its executor does not have the current one. */
    @SuppressWarnings("ReferenceEquality")
    void describe(TaskAttempt attempt, int number, LiveExecutors executors, ToExecutor.Launch launch) {
        if (sentDefinitions.put(attempt.executor, requireNonNull(definition)) != definition) {
            launch.stages().add(definition);
        }
        List<Task.SourcePartition> inputs = new ArrayList<>(1);
        List<Task.RemoteBlock> cachedElsewhere = new ArrayList<>(0);
        // A cached partition may be evicted before the task reads it, so the task also gets the inputs to recompute it
        // from.
        stage.plan().walk(attempt.partition, (step, at) -> {
            Input input = stage.input(step.rdd(), at);
            if (input != null) {
                inputs.add(new Task.SourcePartition(new BlockId(step.rdd(), at), input));
            }
            for (LiveExecutor holder : locations.holders(step.rdd(), at)) {
                if (holder != attempt.executor) {
                    cachedElsewhere.add(new Task.RemoteBlock(
                            new BlockId(step.rdd(), at),
                            holder.peer,
                            locations.newOwner(step.rdd(), at) == attempt.executor));
                }
            }
            return true;
        });
        List<Peer> targets =
                replicas > 1 ? executors.replicaTargets(attempt.executor, replicas - 1, (int) attempt.id) : List.of();
        launch.tasks().add(new Task(attempt.id, run, attempt.partition, number, inputs, cachedElsewhere, targets));
    }

    /**
     * The executors that cache most of the partitions that the task reads, or else the hosts that store most of its
     * input.
     */
    DelayScheduling.Preference preference(int partition) {
        List<LiveExecutor> executors = new ArrayList<>(0);
        List<String> hosts = new ArrayList<>(0);
        stage.plan().walk(partition, (step, at) -> {
            Input input = stage.input(step.rdd(), at);
            if (input != null) {
                hosts.addAll(input.hosts());
            }
            List<LiveExecutor> holders = locations.holders(step.rdd(), at);
            LiveExecutor newOwner = holders.isEmpty() ? null : locations.newOwner(step.rdd(), at);
            return !executors.addAll(newOwner == null ? holders : List.of(newOwner));
        });
        executors.removeIf(LiveExecutor::isStored);
        return new DelayScheduling.Preference(
                mostCommon(executors), executors.isEmpty() ? mostCommon(hosts) : List.of());
    }

    private static <T> List<T> mostCommon(List<T> places) {
        if (places.size() < 2) {
            return places;
        }
        Map<T, Integer> counts = new LinkedHashMap<>();
        places.forEach(place -> counts.merge(place, 1, Integer::sum));
        int most = Collections.max(counts.values());
        counts.values().removeIf(count -> count < most);
        return List.copyOf(counts.keySet());
    }
}
