package dev.quickmatch.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.net.Address;
import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.ShippedPlan;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** What an executor holds, and what a task on it would find. It has no threads and no time. */
final class SimulatedExecutor {
    /** An attempt as its executor knows it. */
    record Running(String executor, Task task, StageDefinition stage) {
        StagePlan plan() {
            return ((ShippedPlan.Direct) stage.plan()).plan();
        }
    }

    /** The rest of the cluster. */
    interface Peers {
        /** Null if it cannot be reached. */
        SimulatedExecutor reach(String id);

        /** What a reducer would miss. */
        default Optional<TaskOutcome> fetch(MapOutputs outputs) {
            for (int map = 0; map < outputs.holderOfMap().length; map++) {
                int index = outputs.holderOfMap()[map];
                String holder = index < 0 ? null : outputs.holders().get(index).executorId();
                SimulatedExecutor other = holder == null ? null : reach(holder);
                if (other == null || !other.mapOutputs.contains(new BlockId(outputs.shuffle(), map))) {
                    return Optional.of(new TaskOutcome.MissedShuffleInput(outputs.shuffle(), holder, "gone"));
                }
            }
            return Optional.empty();
        }
    }

    final Peer peer;
    final int slots;
    final Map<Integer, StageDefinition> definitions = new HashMap<>();
    final Set<BlockId> mapOutputs = new LinkedHashSet<>();
    final Set<BlockId> blocks = new LinkedHashSet<>();
    final Set<Long> killed = new HashSet<>();

    SimulatedExecutor(String id, String host, int slots) {
        this(new Peer(id, new Address(host, 1)), slots);
    }

    SimulatedExecutor(Peer peer, int slots) {
        this.peer = peer;
        this.slots = slots;
    }

    String id() {
        return peer.executorId();
    }

    /** Returns the attempts that the message starts. */
    List<Running> receive(ToExecutor message) {
        if (message instanceof ToExecutor.Launch launch) {
            launch.stages().forEach(stage -> definitions.put(stage.run(), stage));
            return launch.tasks().stream()
                    .map(task -> new Running(id(), task, requireNonNull(definitions.get(task.run()))))
                    .toList();
        } else if (message instanceof ToExecutor.Kill kill) {
            killed.add(kill.task());
        } else if (message instanceof ToExecutor.ForgetStage forget) {
            definitions.remove(forget.run());
        } else if (message instanceof ToExecutor.DropRdd drop) {
            blocks.removeIf(block -> block.rdd() == drop.rdd());
        }
        return List.of();
    }

    /** Reads the task's input and caches what is persisted. Returns what it missed, if anything. */
    Optional<TaskOutcome> read(Running attempt, Peers peers, Consumer<BlockId> onCached) {
        List<BlockId> computed = new ArrayList<>(0);
        List<TaskOutcome> misses = new ArrayList<>(0);
        attempt.plan().walk(attempt.task().partition(), (step, partition) -> {
            BlockId block = new BlockId(step.rdd(), partition);
            if (attempt.stage().persisted().containsKey(step.rdd())) {
                if (blocks.contains(block) || isServed(block, attempt.task(), peers)) {
                    return false;
                }
                computed.add(block);
            }
            for (MapOutputs outputs : attempt.stage().shuffles()) {
                if (step.op() instanceof Op.ReadShuffle read && outputs.shuffle() == read.shuffle()) {
                    peers.fetch(outputs).ifPresent(misses::add);
                }
            }
            return true;
        });
        if (misses.isEmpty()) {
            blocks.addAll(computed);
            // A block is complete before those that are made from it.
            computed.sort(Comparator.comparingInt(BlockId::rdd));
            computed.forEach(onCached);
        }
        return misses.stream().findFirst();
    }

    /** Its result is its task's id, and its one accumulator update names its stage and partition. */
    TaskOutcome succeed(Running attempt) {
        int partition = attempt.task().partition();
        String source = "stage " + attempt.stage().stageId();
        if (attempt.plan().output() instanceof Output.WriteShuffle write) {
            mapOutputs.add(new BlockId(write.shuffle(), partition));
            source = "shuffle " + write.shuffle();
        }
        return new TaskOutcome.Succeeded(
                text(Long.toString(attempt.task().id())), text(source + "." + partition), List.of());
    }

    static List<byte[]> text(String text) {
        return List.of(text.getBytes(UTF_8));
    }

    private static boolean isServed(BlockId block, Task task, Peers peers) {
        return task.cachedElsewhere().stream()
                .filter(remote -> remote.block().equals(block))
                .map(remote -> peers.reach(remote.holder().executorId()))
                .anyMatch(holder -> holder != null && holder.blocks.contains(block));
    }
}
