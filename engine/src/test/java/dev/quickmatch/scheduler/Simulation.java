package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.SimulatedExecutor.Running;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The real scheduler in a cluster whose messages and tasks take random time. Each connection keeps its order, but
 * connections overtake each other. A {@link Referee} sees every event and every command. One seed gives one history.
 */
final class Simulation extends Plans implements SimulatedExecutor.Peers {
    /**
     * How unreliable the cluster is.
     *
     * @param throwing the share of attempts that throw, before or after they commit
     * @param straggling the share of attempts that take fifty times as long
     * @param repeating the share of reports that arrive again later
     */
    record Weather(double throwing, double straggling, double repeating) {}

    private record Event(long millis, long order, Runnable action) {}

    private static final TaskOutcome THREW = new TaskOutcome.Threw(new Failure("boom", "", null));
    private static final int TASK_MILLIS = 1000;
    private static final int MESSAGE_MILLIS = 40;

    final Referee referee = new Referee();
    final List<SimulatedExecutor> alive = new ArrayList<>();

    /** Executors on which every task throws. */
    final Set<String> broken = new HashSet<>();

    /** How many executors dynamic allocation wants. */
    int wanted;

    /** The share of hand-overs' copies that fail. */
    double failingCopies;

    int copiesMade;
    int handOversCutShort;

    /** Told when there may be fewer. */
    Runnable provider = () -> {};

    Scheduler scheduler;
    long nowMillis;
    long decisions;
    long launches;
    long schedulerNanos;
    long slowestDecisionNanos;

    private final Random random;
    private final Weather weather;
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::millis).thenComparingLong(Event::order));
    private final Map<String, SimulatedExecutor> reachable = new HashMap<>();
    private final Map<String, SimulatedExecutor> all = new HashMap<>();
    private final Map<String, Long> upBusyUntil = new HashMap<>();
    private final Map<String, Long> downBusyUntil = new HashMap<>();

    /** What reducers find, until something is damaged. It saves each of them a walk over all map outputs. */
    private final IdentityHashMap<MapOutputs, Optional<TaskOutcome>> fetches = new IdentityHashMap<>();

    private long order;
    private int jobs;

    Simulation(Random random, SchedulerPolicy policy, Weather weather) {
        this.random = random;
        this.weather = weather;
        this.scheduler = new Scheduler(policy);
    }

    void after(long millis, Runnable action) {
        events.add(new Event(nowMillis + millis, order++, action));
    }

    /** Runs until nothing more happens, or until the condition holds. */
    void runUntil(BooleanSupplier condition) {
        while (!events.isEmpty() && !condition.getAsBoolean()) {
            Event event = events.remove();
            nowMillis = event.millis();
            referee.timePassed(nowMillis);
            event.action().run();
        }
    }

    String add(String host, int slots) {
        SimulatedExecutor executor = new SimulatedExecutor("e" + all.size(), host, slots);
        all.put(executor.id(), executor);
        reachable.put(executor.id(), executor);
        alive.add(executor);
        referee.executorAdded(executor.id(), slots);
        tell(() -> scheduler.executorAdded(executor.peer, slots));
        return executor.id();
    }

    int submit(Node node, BitSet partitions, Map<String, String> properties) {
        int job = jobs++;
        Stage stage = stage(node);
        referee.jobSubmitted(job, stage, partitions);
        tell(() -> scheduler.jobSubmitted(job, stage, partitions, properties));
        return job;
    }

    /** It has crashed, and the driver hears why as soon as it notices. */
    void kill(SimulatedExecutor executor, long noticedAfterMillis, boolean zombie) {
        kill(executor, noticedAfterMillis, zombie, 0, true);
    }

    /** The driver finds out later. A {@code zombie} goes on with its tasks, and its reports still arrive. */
    void kill(
            SimulatedExecutor executor,
            long noticedAfterMillis,
            boolean zombie,
            long explainedAfterMillis,
            boolean failed) {
        remove(executor, zombie);
        after(noticedAfterMillis, () -> {
            referee.executorLost(executor.id());
            tell(() -> scheduler.executorLost(executor.id()));
            after(explainedAfterMillis, () -> {
                referee.lossExplained();
                tell(() -> scheduler.lossExplained(executor.id(), "killed", failed));
            });
        });
    }

    private void remove(SimulatedExecutor executor, boolean zombie) {
        alive.remove(executor);
        reachable.remove(executor.id());
        fetches.clear();
        if (!zombie) {
            all.put(executor.id(), null);
        }
    }

    void evict(SimulatedExecutor executor, BlockId block) {
        executor.blocks.remove(block);
        report(executor, () -> scheduler.blockChanged(executor.id(), block, false));
    }

    /** Nobody is told. */
    void corrupt(SimulatedExecutor executor, BlockId mapOutput) {
        executor.mapOutputs.remove(mapOutput);
        fetches.clear();
    }

    /** Gives the scheduler an event, and carries out what it decides. */
    void tell(Runnable event) {
        long start = System.nanoTime();
        event.run();
        List<Command> commands = scheduler.decide(nowMillis);
        long nanos = System.nanoTime() - start;
        schedulerNanos += nanos;
        slowestDecisionNanos = Math.max(slowestDecisionNanos, nanos);
        decisions++;
        for (Command command : commands) {
            referee.commanded(command);
            if (command instanceof Command.Send send && send.message() instanceof ToExecutor.HandOver order) {
                handOversCutShort++;
                send(send.executor(), copier -> handOver(copier, order));
            } else if (command instanceof Command.DeleteStored unneeded) {
                unneeded.files().forEach(reachable::remove);
                fetches.clear();
            } else if (command instanceof Command.Send send) {
                send(
                        send.executor(),
                        executor -> executor.receive(send.message()).forEach(attempt -> start(executor, attempt)));
            } else if (command instanceof Command.WakeAt wake) {
                after(Math.max(0, wake.millis() - nowMillis), () -> tell(() -> {}));
            } else if (command instanceof Command.Demand demand) {
                wanted = demand.executors();
                provider.run();
            } else if (command instanceof Command.Retire retire) {
                Optional.ofNullable(all.get(retire.executor())).ifPresent(executor -> remove(executor, false));
                provider.run();
            }
        }
    }

    /** Each shuffle and each partition takes its time, in which either end may die. A file is an executor without slots. */
    private void handOver(SimulatedExecutor copier, ToExecutor.HandOver order) {
        Map<Integer, Peer> holders = new HashMap<>();
        List<Predicate<SimulatedExecutor>> copies = new ArrayList<>();
        order.maps()
                .forEach((shuffle, maps) -> copies.add(source -> {
                    List<BlockId> outputs =
                            maps.stream().map(map -> new BlockId(shuffle, map)).toList();
                    if (!source.mapOutputs.containsAll(outputs)) {
                        return false;
                    }
                    SimulatedExecutor holder = source == copier ? newFile() : copier;
                    holder.mapOutputs.addAll(outputs);
                    holders.put(shuffle, holder.peer);
                    fetches.clear();
                    return true;
                }));
        order.blocks()
                .keySet()
                .forEach(block -> copies.add(source -> {
                    if (!source.blocks.contains(block)) {
                        return false;
                    }
                    SimulatedExecutor holder = source == copier ? newFile() : copier;
                    holder.blocks.add(block);
                    report(
                            copier,
                            holder == copier
                                    ? () -> scheduler.blockChanged(copier.id(), block, true)
                                    : () -> scheduler.blockStored(block, holder.peer, true));
                    return true;
                }));
        List<String> failures = new ArrayList<>();
        long millis = 0;
        for (Predicate<SimulatedExecutor> copy : copies) {
            millis += random.nextInt(TASK_MILLIS);
            after(millis, () -> {
                SimulatedExecutor source = order.from().equals(copier.peer)
                        ? all.get(copier.id())
                        : reach(order.from().executorId());
                if (source != null && !chance(failingCopies) && copy.test(source)) {
                    copiesMade++;
                } else {
                    failures.add("it failed");
                }
            });
        }
        after(
                millis,
                () -> report(copier, () -> {
                    handOversCutShort -= failures.isEmpty() ? 1 : 0;
                    referee.handedOver(order, holders);
                    scheduler.handedOver(
                            copier.id(),
                            new ToDriver.HandedOver(order.id(), holders, failures.isEmpty() ? null : failures.get(0)));
                }));
    }

    private SimulatedExecutor newFile() {
        SimulatedExecutor file = new SimulatedExecutor(Peer.stored("store/" + order++), 0);
        reachable.put(file.id(), file);
        return file;
    }

    /** Nobody is told. */
    void damageAFile() {
        reachable.values().stream()
                .filter(holder -> holder.peer.isStored())
                .findFirst()
                .ifPresent(file -> reachable.remove(file.id()));
        fetches.clear();
    }

    @Override
    public SimulatedExecutor reach(String id) {
        return reachable.get(id);
    }

    @Override
    public Optional<TaskOutcome> fetch(MapOutputs outputs) {
        Optional<TaskOutcome> known = fetches.get(outputs);
        if (known == null) {
            known = SimulatedExecutor.Peers.super.fetch(outputs);
            fetches.put(outputs, known);
        }
        return known;
    }

    private void start(SimulatedExecutor executor, Running attempt) {
        launches++;
        long millis = (TASK_MILLIS / 2L + random.nextInt(TASK_MILLIS)) * (chance(weather.straggling()) ? 50 : 1);
        after(millis, () -> finish(executor, attempt));
    }

    private void finish(SimulatedExecutor executor, Running attempt) {
        long task = attempt.task().id();
        // A task may end well though it was killed, since it need not look.
        if ((executor.killed.remove(task) && random.nextBoolean()) || broken.contains(executor.id())) {
            end(executor, task, THREW);
            return;
        }
        Optional<TaskOutcome> miss = executor.read(attempt, this, block -> cached(executor, task, block));
        if (miss.isPresent() || chance(weather.throwing() / 2)) {
            end(executor, task, miss.orElse(THREW));
        } else if (attempt.plan().output() instanceof Output.WriteShuffle) {
            end(executor, task, executor.succeed(attempt));
        } else {
            report(executor, () -> {
                boolean allowed = scheduler.mayCommit(task);
                if (allowed) {
                    referee.commitAllowed(task);
                }
                send(
                        executor.id(),
                        same -> after(
                                random.nextInt(TASK_MILLIS / 4),
                                () -> end(
                                        executor,
                                        task,
                                        allowed && !chance(weather.throwing() / 2)
                                                ? executor.succeed(attempt)
                                                : THREW)));
            });
        }
    }

    private void cached(SimulatedExecutor executor, long task, BlockId block) {
        report(executor, () -> scheduler.blockChanged(executor.id(), block, true));
        report(executor, () -> {
            referee.blockComputed(task, block.toString());
            scheduler.blockComputed(task, block, SimulatedExecutor.text(block.toString()));
        });
    }

    private void end(SimulatedExecutor executor, long task, TaskOutcome outcome) {
        Runnable event = () -> scheduler.taskEnded(task, outcome);
        deliver(executor, () -> {
            referee.taskEnded(task, outcome);
            tell(event);
            if (chance(weather.repeating())) {
                after(random.nextInt(3 * TASK_MILLIS), () -> tell(event));
            }
        });
    }

    private void report(SimulatedExecutor executor, Runnable event) {
        deliver(executor, () -> tell(event));
    }

    private void deliver(SimulatedExecutor sender, Runnable arrival) {
        if (all.get(sender.id()) != null) {
            inOrder(upBusyUntil, sender.id(), arrival);
        }
    }

    private void send(String id, Consumer<SimulatedExecutor> arrival) {
        inOrder(downBusyUntil, id, () -> Optional.ofNullable(all.get(id)).ifPresent(arrival));
    }

    private void inOrder(Map<String, Long> busyUntil, String id, Runnable arrival) {
        long delay = chance(weather.straggling()) ? 5L * TASK_MILLIS : random.nextInt(MESSAGE_MILLIS);
        after(busyUntil.merge(id, nowMillis + delay, Math::max) - nowMillis, arrival);
    }

    private boolean chance(double share) {
        return share > 0 && random.nextDouble() < share;
    }
}
