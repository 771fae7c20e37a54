package dev.quickmatch.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RddAttributes;
import dev.quickmatch.scheduler.Command.Demand;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DynamicAllocationTest {
    private static final long IDLE_MILLIS = 60_000;
    private static final long HOUR_MILLIS = 3_600_000;

    /** A setting is {@code key=value}, where the keys of dynamic allocation go without their prefix. */
    private static String[] dynamic(String... settings) {
        return Stream.concat(Stream.of("enabled=true", "spark.decommission.enabled=false"), Stream.of(settings))
                .map(setting -> setting.startsWith("spark.") ? setting : "spark.dynamicAllocation." + setting)
                .flatMap(setting -> Stream.of(setting.split("=", 2)))
                .toArray(String[]::new);
    }

    private static SimulatedCluster cluster(String... settings) {
        SimulatedCluster cluster = new SimulatedCluster(dynamic(settings));
        cluster.scheduler.startAllocating();
        return cluster;
    }

    private static List<Integer> targets(SimulatedCluster cluster) {
        return cluster.demands.stream().map(Demand::executors).toList();
    }

    private static Node cached(SimulatedCluster cluster, Node node) {
        cluster.scheduler.persist(node.id(), Plans.CACHED);
        return node;
    }

    private static void run(SimulatedCluster cluster, Node node) {
        int job = cluster.submit(node);
        cluster.finishAll();
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void theFirstExecutorIsAskedForAtOnceAndThenTwiceAsManyEachTime() {
        SimulatedCluster cluster = cluster("schedulerBacklogTimeout=4s", "sustainedSchedulerBacklogTimeout=2s");

        cluster.submit(cluster.input(20));
        assertThat(targets(cluster)).containsExactly(1);
        cluster.sleep(4000);
        assertThat(targets(cluster)).containsExactly(1, 3, 7);
        cluster.sleep(HOUR_MILLIS);

        assertThat(targets(cluster)).containsExactly(1, 3, 7, 15, 20);
    }

    @Test
    void aBacklogThatEndsInTimeAsksForNothing() {
        SimulatedCluster cluster =
                cluster("initialExecutors=1", "schedulerBacklogTimeout=4s").executors("a");
        cluster.submit(cluster.input(20));

        cluster.sleep(3900);
        assertThat(cluster.demands).isEmpty();
        cluster.sleep(2 * DynamicAllocator.REVIEW_MILLIS);

        assertThat(targets(cluster)).containsExactly(2);
    }

    @Test
    void theNeedFollowsSlotsAndTheRatioWithinTheBounds() {
        for (Map.Entry<String, Integer> expected : Map.of(
                        "maxExecutors=6", 6,
                        "executorAllocationRatio=0.1", 3,
                        "executorAllocationRatio=0.001", 1,
                        "spark.executor.cores=4", 8)
                .entrySet()) {
            SimulatedCluster cluster = cluster(expected.getKey());

            cluster.submit(cluster.input(30));
            cluster.sleep(IDLE_MILLIS);

            assertThat(targets(cluster)).as(expected.getKey()).endsWith(expected.getValue());
        }
    }

    @Test
    void executorsAreAskedForWhereTheTasksThatStillWaitHaveTheirBlocks() {
        SimulatedCluster cluster = cluster("initialExecutors=1").executors("a");

        cluster.submit(cluster.input("a", "b", "b", "c"));
        cluster.sleep(1000 + DynamicAllocator.REVIEW_MILLIS);

        assertThat(cluster.demands).containsExactly(new Demand(2, Map.of("b", 2, "c", 1)));
    }

    @Test
    void requestsAreCancelledAsTheTasksRunOut() {
        SimulatedCluster cluster = cluster("minExecutors=1").executors("a");
        cluster.submit(cluster.input(10));
        cluster.sleep(10_000);
        cluster.demands.clear();

        for (int i = 0; i < 10; i++) {
            cluster.finish(cluster.on("a"));
            cluster.sleep(DynamicAllocator.REVIEW_MILLIS);
        }

        assertThat(targets(cluster)).containsExactly(9, 8, 7, 6, 5, 4, 3, 2, 1);
    }

    @Test
    void theInitialExecutorsAreWantedUntilTheyWouldHaveBeenIdleForTooLong() {
        SimulatedCluster cluster = cluster("spark.executor.instances=3", "minExecutors=1");
        cluster.executors("a", "b");

        cluster.sleep(IDLE_MILLIS - 1);
        assertThat(cluster.demands).isEmpty();
        cluster.sleep(HOUR_MILLIS);

        assertThat(targets(cluster)).containsExactly(1);
        assertThat(cluster.retired).hasSize(1);
        assertThat(cluster.wakePending).as("an idle driver keeps waking").isFalse();
    }

    @Test
    void anExecutorIsReleasedWhenItHasHadNoTaskForTheTimeoutAndGetsNoneAfterwards() {
        SimulatedCluster cluster = cluster().executors("a");
        cluster.sleep(IDLE_MILLIS - 1000);
        run(cluster, cluster.input(1));

        cluster.sleep(IDLE_MILLIS - 1);
        assertThat(cluster.retired).isEmpty();
        cluster.sleep(2 * DynamicAllocator.REVIEW_MILLIS);
        assertThat(cluster.retired).containsExactly("a");

        cluster.submit(cluster.input(1));
        cluster.sleep(DynamicAllocator.REVIEW_MILLIS);
        assertThat(cluster.running).isEmpty();
        assertThat(targets(cluster)).endsWith(1);
    }

    @Test
    void mapOutputsKeepTheirExecutorUntilTheProgramDropsThem() {
        SimulatedCluster cluster = cluster().executors("a", "b");
        Node shuffled = cluster.shuffle(cluster.input("a"), 2);
        run(cluster, shuffled);

        cluster.sleep(HOUR_MILLIS);
        assertThat(cluster.retired).containsExactly("b");
        assertThat(cluster.searchesForGarbage).isOne();

        cluster.stage(shuffled).plan().shufflesNeeded(step -> false).forEach(cluster.scheduler::dropShuffle);
        cluster.decide();
        assertThat(cluster.retired).containsExactly("b", "a");
    }

    @Test
    void cachedPartitionsKeepTheirExecutorUntilTheyAreUnpersisted() {
        SimulatedCluster cluster = cluster().executors("a", "b");
        Node cached = cached(cluster, cluster.input("a"));
        run(cluster, cached);

        cluster.sleep(HOUR_MILLIS);
        assertThat(cluster.retired).containsExactly("b");

        cluster.scheduler.unpersist(cached.id());
        cluster.decide();
        assertThat(cluster.retired).containsExactly("b", "a");
    }

    @Test
    void timeoutsGiveUpWhatCanBeRecomputedButNeverALocalCheckpoint() {
        SimulatedCluster cluster = cluster("cachedExecutorIdleTimeout=2min", "shuffleTracking.timeout=3min")
                .executors("cache", "shuffle", "checkpoint");
        Node shuffled = cluster.shuffle(cluster.input("shuffle"), 1);
        Node checkpoint = cached(cluster, cluster.input("checkpoint"));
        checkpoint.attributes().checkpoint = RddAttributes.Checkpoint.LOCAL;
        List.of(cached(cluster, cluster.input("cache")), shuffled, checkpoint).forEach(node -> run(cluster, node));

        cluster.sleep(119_000);
        assertThat(cluster.retired).isEmpty();
        cluster.sleep(60_000);
        assertThat(cluster.retired).containsExactly("cache");
        cluster.sleep(HOUR_MILLIS);
        assertThat(cluster.retired).containsExactly("cache", "shuffle");

        cluster.drainLaunched();
        cluster.submit(shuffled);
        cluster.finishAll();
        assertThat(cluster.drainLaunched()).as("the map task, and its reader").hasSize(2);
    }

    @Test
    void whatARunningJobHasYetToReadOutlastsEveryTimeout() {
        SimulatedCluster cluster = cluster("shuffleTracking.timeout=1s").executors("quick", "slow", "spare");
        List<Node> sides = List.of(cluster.input("quick"), cluster.input("slow"));
        cluster.submit(cluster.lineage.byKey(sides, new Op.Join(), new KeyHashPartitioner(1), "join"));
        cluster.finish(cluster.on("quick"));

        cluster.sleep(HOUR_MILLIS);

        assertThat(cluster.retired).containsExactly("spare");
    }

    @Test
    void aStragglerGetsAnExecutorForItsCopy() {
        SimulatedCluster cluster = cluster("spark.speculation=true", "spark.speculation.task.duration.threshold=10s");
        cluster.executors("a").submit(cluster.input(1));

        cluster.sleep(9000);
        assertThat(targets(cluster)).containsExactly(1);
        cluster.sleep(3000);

        assertThat(targets(cluster)).containsExactly(1, 2);
    }

    @Test
    void withoutItTheSchedulerNeverWakesOrAsks() {
        SimulatedCluster cluster = cluster("enabled=false").executors("a");

        run(cluster, cluster.input(5));

        assertThat(cluster.wakePending).isFalse();
        assertThat(cluster.demands).isEmpty();
    }

    @Test
    void boundsThatContradictEachOtherAreRefused() {
        assertThatThrownBy(() -> cluster("minExecutors=3", "maxExecutors=2"))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("minExecutors is 3", "maxExecutors is 2");
    }
}
