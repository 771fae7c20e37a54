package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Node;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.SimulatedExecutor.Running;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The real scheduler, with executors and a clock that a test moves by hand. Messages take no time. */
final class SimulatedCluster extends Plans {
    static final long WAIT_MILLIS = 3000;

    final Scheduler scheduler;
    final List<Running> running = new ArrayList<>();
    final List<Running> launched = new ArrayList<>();
    final Map<Integer, Command> outcomes = new HashMap<>();
    final List<Command.Demand> demands = new ArrayList<>();
    final List<String> retired = new ArrayList<>();
    final List<Command.Send> handOvers = new ArrayList<>();
    final List<String> deleted = new ArrayList<>();
    int searchesForGarbage;
    boolean wakePending;
    long nowMillis;
    long wakeAtMillis = -1;

    private final Map<String, SimulatedExecutor> executors = new HashMap<>();
    private int jobs;

    SimulatedCluster(String... settings) {
        scheduler = new Scheduler(policy(settings));
    }

    /** An executor whose id is also the name of its host. */
    SimulatedCluster executors(String... ids) {
        Arrays.stream(ids).forEach(id -> add(id, id, 1));
        return this;
    }

    void add(String id, String host, int slots) {
        executors.put(id, new SimulatedExecutor(id, host, slots));
        scheduler.executorAdded(executors.get(id).peer, slots);
        decide();
    }

    int submit(Node node) {
        return submit(node, Map.of());
    }

    int submit(Node node, Map<String, String> properties) {
        scheduler.jobSubmitted(jobs, stage(node), all(node), properties);
        decide();
        return jobs++;
    }

    /** It has crashed. */
    void lose(String executor) {
        disconnect(executor);
        explain(executor, true);
    }

    void disconnect(String executor) {
        executors.remove(executor);
        running.removeIf(task -> task.executor().equals(executor));
        scheduler.executorLost(executor);
        decide();
    }

    void explain(String executor, boolean failed) {
        scheduler.lossExplained(executor, failed ? "crashed" : "preempted", failed);
        decide();
    }

    /** Decides only when the scheduler has asked to be woken. */
    void sleep(long millis) {
        long endMillis = nowMillis + millis;
        while (wakePending && wakeAtMillis <= endMillis) {
            wakePending = false;
            nowMillis = Math.max(nowMillis, wakeAtMillis);
            decide();
        }
        nowMillis = endMillis;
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

    /** Ends the task as its executor would. */
    void finish(Running task) {
        SimulatedExecutor executor = executors.get(task.executor());
        end(
                task,
                executor.read(task, executors::get, block -> scheduler.blockChanged(executor.id(), block, true))
                        .orElseGet(() -> executor.succeed(task)));
    }

    void finishAll() {
        while (!running.isEmpty()) {
            finish(running.get(0));
        }
    }

    /** Ends the oldest hand-over, with all of it copied or nothing. */
    void finishHandOver(boolean copied) {
        Command.Send send = handOvers.remove(0);
        ToExecutor.HandOver order = (ToExecutor.HandOver) send.message();
        SimulatedExecutor holder = send.executor().equals(order.from().executorId())
                ? executors.computeIfAbsent("file" + order.id(), name -> new SimulatedExecutor(Peer.stored(name), 0))
                : executors.get(send.executor());
        Map<Integer, Peer> holders = new HashMap<>();
        if (copied) {
            order.maps().forEach((shuffle, maps) -> {
                maps.forEach(map -> holder.mapOutputs.add(new BlockId(shuffle, map)));
                holders.put(shuffle, holder.peer);
            });
            for (BlockId block : order.blocks().keySet()) {
                holder.blocks.add(block);
                if (holder.peer.isStored()) {
                    scheduler.blockStored(block, holder.peer, true);
                } else {
                    scheduler.blockChanged(holder.id(), block, true);
                }
            }
        }
        scheduler.handedOver(
                send.executor(), new ToDriver.HandedOver(order.id(), holders, copied ? null : "the disk is full"));
        advance(DynamicAllocator.REVIEW_MILLIS);
    }

    void evictAll(String executor) {
        executors.get(executor).blocks.forEach(block -> scheduler.blockChanged(executor, block, false));
        executors.get(executor).blocks.clear();
    }

    List<Long> killed() {
        return executors.values().stream()
                .flatMap(executor -> executor.killed.stream())
                .toList();
    }

    Running on(String executor) {
        return running.stream()
                .filter(task -> task.executor().equals(executor))
                .findFirst()
                .orElseThrow();
    }

    /** Each launch since the last call, as stage, partition and executor. */
    List<String> drainLaunched() {
        List<String> names = launched.stream()
                .map(task -> task.stage().stageId() + "." + task.task().partition() + "@" + task.executor())
                .toList();
        launched.clear();
        return names;
    }

    void decide() {
        for (Command command : scheduler.decide(nowMillis)) {
            if (command instanceof Command.Send send && send.message() instanceof ToExecutor.HandOver) {
                handOvers.add(send);
            } else if (command instanceof Command.DeleteStored unneeded) {
                deleted.addAll(unneeded.files());
            } else if (command instanceof Command.Send send) {
                List<Running> started = executors.get(send.executor()).receive(send.message());
                running.addAll(started);
                launched.addAll(started);
            } else if (command instanceof Command.JobSucceeded succeeded) {
                outcomes.put(succeeded.job(), command);
            } else if (command instanceof Command.JobFailed failed) {
                outcomes.put(failed.job(), command);
            } else if (command instanceof Command.WakeAt wake) {
                wakeAtMillis = wake.millis();
                wakePending = true;
            } else if (command instanceof Command.Demand demand) {
                demands.add(demand);
            } else if (command instanceof Command.Retire retire) {
                retired.add(retire.executor());
                executors.remove(retire.executor());
            } else if (command instanceof Command.RunGc) {
                searchesForGarbage++;
            }
        }
    }
}
