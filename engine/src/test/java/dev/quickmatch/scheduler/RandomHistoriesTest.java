package dev.quickmatch.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Pool;
import dev.quickmatch.plan.Coalescing;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.scheduler.SchedulerPolicy.HandOverTo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Choose other histories with {@code -Dhistories=COUNT} and {@code -DfirstHistory=SEED}. */
class RandomHistoriesTest {
    private static final int FIRST = Integer.getInteger("firstHistory", 0);
    private static final int HISTORIES = Integer.getInteger("histories", 3_000);
    private static final List<HandOverTo> DESTINATIONS = List.of(HandOverTo.values());
    private static final int TROUBLED_MILLIS = 15_000;
    private static final long MOST_DECISIONS = 100_000;

    @Test
    void everyPromiseHoldsWhateverHappens() {
        long succeeded = 0;
        long jobs = 0;
        long copies = 0;
        long cutShort = 0;
        for (int seed = FIRST; seed < FIRST + HISTORIES; seed++) {
            try {
                RandomHistory history = new RandomHistory(seed, DESTINATIONS.get(seed % DESTINATIONS.size()));
                Collection<Command> outcomes = history.run();
                copies += history.world.copiesMade;
                cutShort += history.world.handOversCutShort;
                jobs += outcomes.size();
                succeeded += outcomes.stream()
                        .filter(Command.JobSucceeded.class::isInstance)
                        .count();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("In history " + seed + ": " + e, e);
            }
        }
        assertThat(succeeded).as("jobs that came through").isGreaterThan(jobs * 3 / 4);
        assertThat(copies)
                .as("shuffles and partitions that were handed over")
                .isGreaterThanOrEqualTo(HISTORIES / 100 * 10L);
        assertThat(cutShort).as("hand-overs that were cut short").isGreaterThanOrEqualTo(HISTORIES / 100);
    }

    @Test
    void aBlockCountsThoughItWasReadBeforeItsUpdatesWereLost() {
        new RandomHistory(7_129_336, HandOverTo.NOWHERE).run();
    }

    private static final class RandomHistory {
        private final Random random;
        private final Simulation world;
        private final List<Node> nodes = new ArrayList<>();
        private final Set<Integer> cancelled = new HashSet<>();

        /** Whether no task throws and no file is damaged, so that only a fourth crash or a cancellation may fail a job. */
        private final boolean mild;

        private final boolean dynamic;
        private final HandOverTo handOverTo;
        private int crashes;
        private boolean lostAnything;

        RandomHistory(long seed, HandOverTo handOverTo) {
            this.handOverTo = handOverTo;
            random = new Random(new SplittableRandom(seed).nextLong());
            mild = random.nextBoolean();
            dynamic = random.nextInt(4) == 0;
            SchedulerPolicy policy = Plans.policy(
                    "spark.decommission.enabled", String.valueOf(handOverTo != HandOverTo.NOWHERE),
                    "spark.storage.decommission.fallbackStorage.path", handOverTo == HandOverTo.STORE ? "store" : "",
                    "spark.dynamicAllocation.enabled", String.valueOf(dynamic),
                    "spark.dynamicAllocation.maxExecutors", "5",
                    "spark.dynamicAllocation.executorIdleTimeout", random.nextBoolean() ? "0" : "2s",
                    "spark.dynamicAllocation.cachedExecutorIdleTimeout", "1s",
                    "spark.dynamicAllocation.shuffleTracking.timeout", "1s",
                    "spark.speculation", String.valueOf(random.nextBoolean()),
                    "spark.speculation.quantile", random.nextBoolean() ? "0.3" : "0.9",
                    "spark.speculation.multiplier", random.nextBoolean() ? "1" : "3",
                    "spark.scheduler.mode", random.nextBoolean() ? "FAIR" : "FIFO",
                    "spark.locality.wait", random.nextBoolean() ? "3s" : "200ms",
                    "spark.excludeOnFailure.timeout", random.nextBoolean() ? "4s" : "5min");
            world = new Simulation(random, policy, new Simulation.Weather(mild ? 0 : 0.06, 0.03, 0.1));
        }

        Collection<Command> run() {
            IntStream.rangeClosed(0, random.nextInt(4)).forEach(i -> addExecutor());
            world.provider = () -> world.after(random.nextInt(3000), this::addWanted);
            world.tell(world.scheduler::startAllocating);
            buildLineage();
            for (int i = random.nextInt(4); i >= 0; i--) {
                world.after(random.nextInt(TROUBLED_MILLIS / 2), this::submit);
            }
            for (int i = random.nextInt(12); i > 0; i--) {
                world.after(random.nextInt(TROUBLED_MILLIS), this::trouble);
            }
            if (handOverTo != HandOverTo.NOWHERE) {
                world.failingCopies = random.nextBoolean() ? 0 : 0.3;
                for (int i = random.nextInt(5); i > 0; i--) {
                    world.after(random.nextInt(TROUBLED_MILLIS), this::drain);
                }
            }
            world.runUntil(() -> world.decisions > MOST_DECISIONS);
            assertThat(world.decisions).as("decisions").isLessThanOrEqualTo(MOST_DECISIONS);
            assertThat(world.referee.sawAMiss() && !lostAnything)
                    .as("a task misses its input, though nothing was lost")
                    .isFalse();

            Map<Integer, Command> outcomes = world.referee.close();
            outcomes.forEach((job, outcome) -> {
                if (outcome instanceof Command.JobFailed failed && !cancelled.contains(job)) {
                    assertThat(!mild || crashes >= 4)
                            .as("a job may fail with: %s", failed.message())
                            .isTrue();
                    assertThat(failed.message()).containsAnyOf("failed 4 times", "4 times in a row");
                }
            });
            if (dynamic) {
                assertThat(world.alive).as("executors that are never released").isEmpty();
            }
            return outcomes.values();
        }

        private void addWanted() {
            while (world.alive.size() < world.wanted) {
                addExecutor();
            }
        }

        private String addExecutor() {
            return world.add(anyHost(), 1 + random.nextInt(3));
        }

        private String anyHost() {
            return "host" + random.nextInt(4);
        }

        private void submit() {
            Node node = any(nodes);
            BitSet partitions = Plans.all(node);
            if (node.partitions() > 1 && random.nextInt(4) == 0) {
                partitions.clear(random.nextInt(node.partitions()));
            }
            int job = world.submit(node, partitions, Map.of(Pool.PROPERTY, any(List.of("default", "heavy", "urgent"))));
            if (random.nextInt(8) == 0) {
                cancelled.add(job);
                world.after(
                        random.nextInt(TROUBLED_MILLIS / 2),
                        () -> world.tell(() -> world.scheduler.cancel(job, "cancelled")));
            }
        }

        /** An executor is warned, and perhaps preempted before it is ready. */
        private void drain() {
            if (world.alive.isEmpty()) {
                return;
            }
            SimulatedExecutor victim = any(world.alive);
            world.tell(() -> world.scheduler.drain(victim.id()));
            world.after(random.nextInt(3000), this::addExecutor);
            if (random.nextBoolean()) {
                world.after(
                        random.nextInt(3000),
                        () -> kill(world.alive.stream().filter(victim::equals).toList()));
            }
            if (!mild && random.nextBoolean()) {
                lostAnything = true;
                world.after(random.nextInt(5000), world::damageAFile);
            }
        }

        private void trouble() {
            lostAnything = true;
            if (world.alive.isEmpty()) {
                return;
            }
            SimulatedExecutor victim = any(world.alive);
            switch (random.nextInt(mild ? 3 : 5)) {
                case 0 -> kill(List.of(victim));
                case 1 ->
                    List.copyOf(victim.blocks).stream()
                            .filter(block -> random.nextBoolean())
                            .forEach(block -> world.evict(victim, block));
                case 2 -> {
                    if (random.nextBoolean()) {
                        addExecutor();
                    } else {
                        String host = victim.peer.address().host();
                        kill(world.alive.stream()
                                .filter(other -> other.peer.address().host().equals(host))
                                .toList());
                    }
                }
                case 3 -> victim.mapOutputs.stream().findFirst().ifPresent(output -> world.corrupt(victim, output));
                default -> world.broken.add(addExecutor());
            }
        }

        /** Each is replaced, as a cluster manager would. */
        private void kill(List<SimulatedExecutor> victims) {
            for (SimulatedExecutor victim : victims) {
                lostAnything = true;
                boolean crashed = random.nextBoolean();
                crashes += crashed ? 1 : 0;
                world.kill(
                        victim,
                        random.nextBoolean() ? 0 : random.nextInt(mild ? 2000 : 20_000),
                        random.nextInt(3) == 0,
                        random.nextInt(3000),
                        crashed);
                world.after(random.nextInt(4000), dynamic ? this::addWanted : this::addExecutor);
            }
        }

        private void buildLineage() {
            nodes.add(world.input(1 + random.nextInt(5)));
            nodes.add(world.input(anyHost(), anyHost(), anyHost()));
            for (int i = 0; i < 6; i++) {
                Node a = any(nodes);
                Node b = any(nodes);
                Node node = switch (random.nextInt(6)) {
                    case 0, 1 -> world.shuffle(a, 1 + random.nextInt(4));
                    case 2, 3 -> world.lineage.byKey(List.of(a, b), new Op.Join(), new KeyHashPartitioner(3), "join");
                    case 4 -> world.lineage.union(List.of(a, b), "union");
                    default -> {
                        Op.Gather groups = Coalescing.groups(Collections.nCopies(a.partitions(), List.of()), 2);
                        yield world.lineage.rearranged(List.of(a), groups, groups.groups().length, "coalesce");
                    }
                };
                if (random.nextInt(3) == 0) {
                    node.attributes().level = Plans.CACHED;
                    world.scheduler.persist(node.id(), Plans.CACHED);
                }
                nodes.add(node);
            }
        }

        private <T> T any(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }
    }
}
