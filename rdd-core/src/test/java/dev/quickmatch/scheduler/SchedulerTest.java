package dev.quickmatch.scheduler;

import static dev.quickmatch.scheduler.SimulatedCluster.WAIT_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.plan.Node;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.spark.HashPartitioner;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private static final TaskOutcome THREW = new TaskOutcome.Threw(new Failure("boom", "", null));

    private final SimulatedCluster cluster = new SimulatedCluster();

    @Test
    void losingAnExecutorRecomputesOnlyItsMapOutputs() {
        cluster.executors("a", "b");
        int job = cluster.submit(cluster.shuffle(cluster.input("a", "b", "a", "b"), 3));
        IntStream.range(0, 4).forEach(i -> cluster.finish(cluster.running.get(0)));
        cluster.drainLaunched();

        cluster.lose("b");
        cluster.finishAll();

        assertThat(cluster.drainLaunched())
                .filteredOn(task -> task.startsWith("0."))
                .containsExactly("0.1@a", "0.3@a");
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void aLaterJobReusesTheShuffle() {
        Node shuffled = cluster.executors("a").shuffle(cluster.input(3), 1);
        cluster.submit(shuffled);
        cluster.finishAll();
        cluster.drainLaunched();

        cluster.submit(shuffled);
        cluster.finishAll();

        assertThat(cluster.drainLaunched()).hasSize(1);
    }

    @Test
    void aTaskWaitsForItsHostThenItsRackThenRunsAnywhere() {
        cluster.scheduler.learnRacks(Map.of("a", "/one", "near", "/one", "far", "/two"));
        cluster.executors("far", "near", "a");

        cluster.submit(cluster.input("a", "a", "a"));
        cluster.advance(WAIT_MILLIS - 1);
        assertThat(cluster.drainLaunched()).containsExactly("0.0@a");
        assertThat(cluster.wakeAtMillis).isEqualTo(WAIT_MILLIS);

        cluster.advance(1);
        assertThat(cluster.drainLaunched()).containsExactly("0.1@near");

        cluster.advance(WAIT_MILLIS);
        assertThat(cluster.drainLaunched()).containsExactly("0.2@far");
    }

    @Test
    void aTaskWaitsForTheExecutorThatCachesItsInputThenForItsHost() {
        cluster.add("holder", "host", 1);
        Node cached = cluster.input(2);
        cluster.scheduler.persist(cached.id());
        cluster.submit(cached);
        cluster.finishAll();
        cluster.add("elsewhere", "other-host", 1);
        cluster.add("neighbour", "host", 1);
        cluster.drainLaunched();

        cluster.submit(cached);
        assertThat(cluster.drainLaunched()).containsExactly("1.0@holder");

        cluster.advance(WAIT_MILLIS);
        assertThat(cluster.launched.get(0).task().cachedElsewhere()).hasSize(1);
        assertThat(cluster.drainLaunched()).containsExactly("1.1@neighbour");
    }

    @Test
    void nothingWaitsForAHostThatHasNoExecutor() {
        cluster.executors("a").submit(cluster.input("elsewhere"));

        assertThat(cluster.drainLaunched()).containsExactly("0.0@a");
    }

    @Test
    void theFirstExecutorDoesNotTakeTheTasksOfThoseStillStarting() {
        cluster.scheduler.expectExecutors(3, 30_000);
        cluster.submit(cluster.input("a", "b", "c"));

        cluster.executors("a").finishAll();
        cluster.advance(29_000);
        cluster.executors("b").finishAll();
        assertThat(cluster.drainLaunched()).containsExactly("0.0@a", "0.1@b");

        cluster.advance(1000);
        assertThat(cluster.drainLaunched()).singleElement().asString().startsWith("0.2@");
    }

    @Test
    void theFourthFailureOfATaskFailsItsJobAndKillsTheOthers() {
        int job = cluster.executors("a", "b").submit(cluster.input(2));
        SimulatedCluster.Running bystander = cluster.running.get(0);

        IntStream.range(0, 3).forEach(i -> cluster.end(cluster.running.get(1), THREW));
        assertThat(cluster.outcomes).isEmpty();
        assertThat(cluster.scheduler.mayCommit(bystander.task().id())).isTrue();
        cluster.end(cluster.running.get(1), THREW);

        assertThat(((Command.JobFailed) cluster.outcomes.get(job)).message()).contains("task 1 failed 4 times", "boom");
        assertThat(cluster.killed).containsExactly(bystander.task().id());
        assertThat(cluster.scheduler.mayCommit(bystander.task().id())).isFalse();
    }

    @Test
    void aStageThatCanNeverFetchItsInputFailsItsJob() {
        int job = cluster.executors("a").submit(cluster.shuffle(cluster.input(1), 1));

        for (int round = 0; round < 4; round++) {
            cluster.finish(cluster.running.get(0));
            SimulatedCluster.Running reducer = cluster.running.get(0);
            cluster.end(
                    reducer,
                    new TaskOutcome.MissedShuffleInput(
                            reducer.stage().shuffles().get(0).shuffle(), "a", "bad disk"));
        }

        assertThat(((Command.JobFailed) cluster.outcomes.get(job)).message()).contains("4 times in a row", "bad disk");
    }

    @Test
    void aCachedDatasetHidesItsLostShuffleUntilItIsEvicted() {
        cluster.executors("a", "b");
        Node cached = cluster.shuffle(cluster.input("a", "b"), 1);
        cluster.scheduler.persist(cached.id());
        cluster.submit(cached);
        cluster.finishAll();
        String holder = cluster.launched.get(2).executor();
        cluster.lose(holder.equals("a") ? "b" : "a");
        cluster.drainLaunched();

        int job = cluster.submit(cached);
        assertThat(cluster.drainLaunched()).containsExactly("3.0@" + holder);
        cluster.evictAll(holder);
        cluster.finishAll();

        assertThat(cluster.drainLaunched()).hasSize(2);
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Property(tries = 1500, seed = "1")
    void everyJobEndsRightWhateverHappens(@ForAll long seed) {
        Random random = new Random(seed);
        SimulatedCluster world = new SimulatedCluster().executors("e0", "e1");
        List<Node> nodes = randomLineage(world, random);
        Map<Integer, Node> jobs = new HashMap<>();
        Set<Integer> cancelled = new HashSet<>();
        for (int step = 0; step < 120; step++) {
            List<String> executors = List.copyOf(world.slots.keySet());
            int event = random.nextInt(30);
            if (event < 2) {
                Node node = nodes.get(random.nextInt(nodes.size()));
                jobs.put(world.submit(node), node);
            } else if (event == 2) {
                world.add("late" + step, "e" + random.nextInt(3), 1 + random.nextInt(3));
            } else if (event == 3 && executors.size() > 1) {
                world.lose(executors.get(random.nextInt(executors.size())));
            } else if (event == 4) {
                world.evictAll(executors.get(random.nextInt(executors.size())));
            } else if (event == 5 && random.nextInt(4) == 0 && !jobs.isEmpty()) {
                int job = random.nextInt(jobs.size());
                cancelled.add(job);
                world.scheduler.cancel(job, "cancelled");
                world.decide();
            } else if (event == 6 && !world.launched.isEmpty()) {
                SimulatedCluster.Running old = world.launched.get(random.nextInt(world.launched.size()));
                if (!world.running.contains(old)) {
                    world.end(old, new TaskOutcome.Succeeded(List.of(new byte[] {-1})));
                }
            } else if (event == 7 || world.running.isEmpty()) {
                world.advance(random.nextInt(4000));
            } else if (event == 8) {
                world.end(world.running.get(random.nextInt(world.running.size())), THREW);
            } else {
                world.finish(world.running.get(random.nextInt(world.running.size())));
            }
        }
        for (world.finishAll(); world.wakeAtMillis > world.nowMillis; world.finishAll()) {
            world.advance(world.wakeAtMillis - world.nowMillis);
        }

        assertThat(world.outcomes.keySet()).isEqualTo(jobs.keySet());
        assertThat(world.executorsHoldStages()).isFalse();
        world.outcomes.forEach((job, outcome) -> {
            if (outcome instanceof Command.JobSucceeded succeeded) {
                assertThat(succeeded.results())
                        .map(chunks -> (int) chunks.get(0)[0])
                        .isEqualTo(IntStream.range(0, jobs.get(job).partitions())
                                .boxed()
                                .toList());
            } else if (!cancelled.contains(job)) {
                assertThat(((Command.JobFailed) outcome).message()).contains("failed 4 times");
            }
        });
    }

    private static List<Node> randomLineage(SimulatedCluster world, Random random) {
        List<Node> nodes = new ArrayList<>(List.of(world.input(3), world.input("e0", "e1", "e2")));
        for (int i = 0; i < 6; i++) {
            Node a = nodes.get(random.nextInt(nodes.size()));
            Node b = nodes.get(random.nextInt(nodes.size()));
            Node node = switch (random.nextInt(3)) {
                case 0 -> world.shuffle(a, 1 + random.nextInt(3));
                case 1 -> world.lineage.join(a, b, new HashPartitioner(2), "join");
                default -> world.lineage.union(List.of(a, b), "union");
            };
            if (random.nextInt(3) == 0) {
                world.scheduler.persist(node.id());
            }
            nodes.add(node);
        }
        return nodes;
    }

    @Test
    void oneOutageCostsAStageOneAttemptHoweverManyReducersSeeIt() {
        String[] executors = {"a", "b", "c", "d", "e"};
        int job = cluster.executors(executors).submit(cluster.shuffle(cluster.input(executors), 5));
        List.copyOf(cluster.running).forEach(cluster::finish);

        for (SimulatedCluster.Running reducer : List.copyOf(cluster.running)) {
            cluster.end(
                    reducer,
                    new TaskOutcome.MissedShuffleInput(
                            reducer.stage().shuffles().get(0).shuffle(), reducer.executor(), "outage"));
        }
        for (cluster.finishAll(); cluster.outcomes.isEmpty(); cluster.finishAll()) {
            cluster.advance(WAIT_MILLIS);
        }

        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }
}
