package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.io.Split;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.Lineage;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.ShippedPlan;
import dev.quickmatch.plan.StageCutter;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.HashPartitioner;

/** The real scheduler, with executors and a clock that a test moves by hand. It checks every launch. */
final class SimulatedCluster {
    static final long WAIT_MILLIS = 3000;

    record Running(String executor, Task task, StageDefinition stage) {}

    final Scheduler scheduler = new Scheduler(Policy.of(new Settings(Map.of("spark.master", "yarn")), Map.of()));
    final Lineage lineage = new Lineage(shuffle -> {});
    final List<Running> running = new ArrayList<>();
    final List<Running> launched = new ArrayList<>();
    final Set<Long> killed = new HashSet<>();
    final Map<Integer, Command> outcomes = new HashMap<>();
    final Map<String, Integer> slots = new LinkedHashMap<>();
    long nowMillis;
    long wakeAtMillis = -1;

    private final StageCutter cutter = new StageCutter(true);
    private final Map<String, Map<Integer, StageDefinition>> definitions = new HashMap<>();
    private final Set<List<Object>> mapOutputs = new HashSet<>();
    private final Set<List<Object>> blocks = new HashSet<>();
    private int jobs;

    /** An executor whose id is also the name of its host. */
    SimulatedCluster executors(String... ids) {
        Arrays.stream(ids).forEach(id -> add(id, id, 1));
        return this;
    }

    void add(String id, String host, int slotCount) {
        slots.put(id, slotCount);
        definitions.put(id, new HashMap<>());
        scheduler.executorAdded(new Peer(id, new Address(host, 1)), slotCount);
        decide();
    }

    /** One partition on each of the hosts. */
    Node input(String... hosts) {
        List<Input> splits = Arrays.stream(hosts)
                .<Input>map(host -> new Input.Stored(new Split.FileRange("file", 0, 1, List.of(host))))
                .toList();
        return lineage.source(new Op.ReadSlice(), () -> splits, "input");
    }

    Node input(int partitions) {
        return lineage.source(
                new Op.ReadSlice(), () -> Collections.nCopies(partitions, new Input.Slice(List.of())), "input");
    }

    Node shuffle(Node input, int partitions) {
        return lineage.sort(input, new HashPartitioner(partitions), new KeyOrder(null, true), "shuffle");
    }

    int submit(Node node) {
        BitSet all = new BitSet();
        all.set(0, node.partitions());
        scheduler.jobSubmitted(jobs, cutter.cut(node, new Output.Count(), "job").result(), all, Map.of());
        decide();
        return jobs++;
    }

    void lose(String executor) {
        slots.remove(executor);
        running.removeIf(task -> task.executor().equals(executor));
        scheduler.executorLost(executor, "lost by the test");
        decide();
    }

    void advance(long millis) {
        nowMillis += millis;
        decide();
    }

    void end(Running task, TaskOutcome outcome) {
        running.remove(task);
        scheduler.taskEnded(task.task().id(), outcome);
        decide();
    }

    /** Ends the task as an executor would: it caches what is persisted, and misses what nobody holds. */
    void finish(Running task) {
        StagePlan plan = ((ShippedPlan.Direct) task.stage().plan()).plan();
        List<BlockId> computed = new ArrayList<>();
        List<TaskOutcome> misses = new ArrayList<>();
        plan.walk(task.task().partition(), (step, partition) -> {
            BlockId block = new BlockId(step.dataset(), partition);
            if (task.stage().persisted().containsKey(step.dataset())) {
                if (holds(blocks, task.executor(), block)
                        || task.task().cachedElsewhere().stream()
                                .anyMatch(remote -> remote.block().equals(block)
                                        && holds(blocks, remote.holder().executorId(), block))) {
                    return false;
                }
                computed.add(block);
            }
            if (step.op() instanceof Op.ReadShuffle read) {
                task.stage().shuffles().stream()
                        .filter(outputs -> outputs.shuffle() == read.shuffle())
                        .forEach(outputs -> fetch(outputs, misses));
            }
            return true;
        });
        if (!misses.isEmpty()) {
            end(task, misses.get(0));
            return;
        }
        for (BlockId block : computed) {
            blocks.add(List.of(task.executor(), block));
            scheduler.blockChanged(task.executor(), block, true);
        }
        if (plan.output() instanceof Output.WriteShuffle write) {
            mapOutputs.add(List.of(
                    task.executor(), new BlockId(write.shuffle(), task.task().partition())));
        }
        end(
                task,
                new TaskOutcome.Succeeded(List.of(new byte[] {(byte) task.task().partition()}), List.of(), List.of()));
    }

    void finishAll() {
        while (!running.isEmpty()) {
            finish(running.get(0));
        }
    }

    void evictAll(String executor) {
        for (List<Object> held : List.copyOf(blocks)) {
            if (held.get(0).equals(executor) && blocks.remove(held)) {
                scheduler.blockChanged(executor, (BlockId) held.get(1), false);
            }
        }
    }

    /** Each launch since the last call, as stage, partition and executor. */
    List<String> drainLaunched() {
        List<String> names = launched.stream()
                .map(task -> task.stage().stageId() + "." + task.task().partition() + "@" + task.executor())
                .toList();
        launched.clear();
        return names;
    }

    private void fetch(MapOutputs outputs, List<TaskOutcome> misses) {
        for (int map = 0; map < outputs.holderOfMap().length; map++) {
            int index = outputs.holderOfMap()[map];
            String holder = index < 0 ? null : outputs.holders().get(index).executorId();
            if (holder == null || !holds(mapOutputs, holder, new BlockId(outputs.shuffle(), map))) {
                misses.add(new TaskOutcome.MissedShuffleInput(outputs.shuffle(), holder, "gone"));
            }
        }
    }

    private boolean holds(Set<List<Object>> store, String executor, BlockId block) {
        return slots.containsKey(executor) && store.contains(List.of(executor, block));
    }

    void decide() {
        for (Command command : scheduler.decide(nowMillis)) {
            if (command instanceof Command.Send send) {
                assertThat(slots).as("live executors").containsKey(send.executor());
                deliver(send.executor(), send.message());
            } else if (command instanceof Command.JobSucceeded succeeded) {
                assertThat(outcomes.put(succeeded.job(), command))
                        .as("an earlier outcome")
                        .isNull();
            } else if (command instanceof Command.JobFailed failed) {
                assertThat(outcomes.put(failed.job(), command))
                        .as("an earlier outcome")
                        .isNull();
            } else if (command instanceof Command.WakeAt wake) {
                wakeAtMillis = wake.millis();
            }
        }
    }

    private void deliver(String executor, ToExecutor message) {
        if (message instanceof ToExecutor.Kill kill) {
            killed.add(kill.task());
        } else if (message instanceof ToExecutor.ForgetStage forget) {
            definitions.get(executor).remove(forget.run());
        } else if (message instanceof ToExecutor.Launch launch) {
            launch.stages().forEach(stage -> definitions.get(executor).put(stage.run(), stage));
            for (Task task : launch.tasks()) {
                Running started = new Running(
                        executor, task, requireNonNull(definitions.get(executor).get(task.run())));
                assertThat(running)
                        .as("a second attempt at once")
                        .noneMatch(other ->
                                other.task().run() == task.run() && other.task().partition() == task.partition());
                if (started.stage().persisted().isEmpty()) {
                    List<TaskOutcome> misses = new ArrayList<>();
                    started.stage().shuffles().forEach(outputs -> fetch(outputs, misses));
                    assertThat(misses).as("inputs missing at launch").isEmpty();
                }
                running.add(started);
                launched.add(started);
            }
            assertThat(running.stream().filter(task -> task.executor().equals(executor)))
                    .hasSizeLessThanOrEqualTo(slots.get(executor));
        }
    }

    boolean executorsHoldStages() {
        return slots.keySet().stream()
                .anyMatch(executor -> !definitions.get(executor).isEmpty());
    }
}
