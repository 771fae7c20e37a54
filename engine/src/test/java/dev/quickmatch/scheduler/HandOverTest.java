package dev.quickmatch.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.RddAttributes;
import dev.quickmatch.storage.BlockId;
import java.util.List;
import org.junit.jupiter.api.Test;

class HandOverTest {
    private static final String STORE = "spark.storage.decommission.fallbackStorage.path";
    private static final String DYNAMIC = "spark.dynamicAllocation.enabled";
    private static final long IDLE_MILLIS = 62_000;

    private static Node shuffledOn(SimulatedCluster cluster, String... hosts) {
        Node shuffled = cluster.shuffle(cluster.input(hosts), 1);
        cluster.scheduler.startAllocating();
        cluster.submit(shuffled);
        cluster.finishAll();
        cluster.drainLaunched();
        return shuffled;
    }

    private static List<String> tasksOfRerun(SimulatedCluster cluster, Node node) {
        cluster.drainLaunched();
        int job = cluster.submit(node);
        cluster.finishAll();
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
        return cluster.drainLaunched();
    }

    @Test
    void withAStoreEveryIdleExecutorLeavesAndItsFilesGoWithTheirShuffle() {
        SimulatedCluster cluster = new SimulatedCluster(DYNAMIC, "true", STORE, "store").executors("a", "b");
        Node shuffled = shuffledOn(cluster, "a", "b");

        cluster.sleep(IDLE_MILLIS);
        assertThat(cluster.retired).isEmpty();
        cluster.finishHandOver(true);
        cluster.finishHandOver(true);

        assertThat(cluster.retired).containsExactlyInAnyOrder("a", "b");
        assertThat(tasksOfRerun(cluster.executors("c"), shuffled))
                .as("only the reducer")
                .hasSize(1);
        cluster.stage(shuffled).plan().shufflesNeeded(step -> false).forEach(cluster.scheduler::dropShuffle);
        cluster.decide();
        assertThat(cluster.deleted).containsExactlyInAnyOrder("file0", "file1");
    }

    @Test
    void withoutAStoreEachExecutorThatStaysTakesTheDataOfThreeAtMost() {
        String[] ids = "abcdefghijkl".split("", 12);
        SimulatedCluster cluster = new SimulatedCluster(DYNAMIC, "true").executors(ids);
        Node shuffled = shuffledOn(cluster, ids);

        cluster.sleep(IDLE_MILLIS);
        while (!cluster.handOvers.isEmpty()) {
            cluster.finishHandOver(true);
        }

        assertThat(cluster.retired).hasSizeBetween(8, 9);
        assertThat(tasksOfRerun(cluster, shuffled)).hasSize(1);
    }

    @Test
    void anExecutorWhoseHandOverKeepsFailingStaysAndStopsTrying() {
        SimulatedCluster cluster = new SimulatedCluster(DYNAMIC, "true", STORE, "store").executors("a");
        Node shuffled = shuffledOn(cluster, "a");

        for (int tries = 0; tries < 3; tries++) {
            cluster.sleep(IDLE_MILLIS);
            cluster.finishHandOver(false);
        }
        cluster.sleep(100 * IDLE_MILLIS);

        assertThat(cluster.handOvers).isEmpty();
        assertThat(cluster.retired).isEmpty();
        assertThat(tasksOfRerun(cluster, shuffled)).hasSize(1);
    }

    @Test
    void aWarnedExecutorThatCannotLeaveGoesBackToWork() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a", "b");
        shuffledOn(cluster, "a");
        cluster.scheduler.drain("a");
        cluster.decide();

        for (int tries = 0; tries < 3; tries++) {
            cluster.advance(HandOvers.RETRY_MILLIS);
            cluster.finishHandOver(false);
        }
        cluster.scheduler.drain("a");
        cluster.decide();
        cluster.sleep(1000);

        assertThat(tasksOfRerun(cluster, cluster.input("a")))
                .singleElement()
                .asString()
                .endsWith("@a");
    }

    @Test
    void aDrainedExecutorWaitsForTheReducersThatWereSentToIt() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a", "b");
        Node shuffled = shuffledOn(cluster, "a");
        cluster.scheduler.drain("a");
        cluster.submit(shuffled);
        cluster.sleep(1000);

        cluster.finishHandOver(true);
        cluster.sleep(IDLE_MILLIS);
        assertThat(cluster.retired).isEmpty();
        cluster.finishAll();
        cluster.sleep(IDLE_MILLIS);

        assertThat(cluster.retired).containsExactly("a");
        assertThat(tasksOfRerun(cluster, shuffled)).hasSize(1);
    }

    @Test
    void aStoredPartitionCoversItsShuffleUntilItIsUnpersisted() {
        SimulatedCluster cluster = new SimulatedCluster(STORE, "store").executors("a");
        Node cached = cluster.shuffle(cluster.input(1), 1);
        cluster.scheduler.persist(cached.id(), Plans.CACHED);
        tasksOfRerun(cluster, cached);
        cluster.scheduler.drain("a");
        cluster.decide();
        cluster.sleep(1000);
        cluster.finishHandOver(true);

        assertThat(cluster.retired).containsExactly("a");
        assertThat(tasksOfRerun(cluster.executors("b"), cached)).hasSize(1);
        assertThat(cluster.scheduler.holders(cached.id(), 0)).as("executors").isEmpty();
        cluster.scheduler.unpersist(cached.id());
        cluster.decide();
        assertThat(cluster.deleted).containsExactly("file0");
    }

    @Test
    void executorsThatAreWarnedTogetherDoNotHandOverToEachOther() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a", "b", "c");
        shuffledOn(cluster, "a", "b");

        for (String warned : List.of("a", "b")) {
            cluster.scheduler.drain(warned);
            cluster.advance(5);
        }
        cluster.sleep(1000);

        assertThat(cluster.handOvers).extracting(Command.Send::executor).containsExactly("c", "c");
    }

    @Test
    void aLocalCheckpointOutlastsAFailedReadOfItsFile() {
        SimulatedCluster cluster = new SimulatedCluster(STORE, "store").executors("a");
        Node checkpoint = cluster.input(1);
        checkpoint.attributes().checkpoint = RddAttributes.Checkpoint.LOCAL;
        cluster.scheduler.persist(checkpoint.id(), Plans.CACHED);
        tasksOfRerun(cluster, checkpoint);
        BlockId block = new BlockId(checkpoint.id(), 0);

        cluster.scheduler.blockStored(block, Peer.stored("file"), true);
        cluster.scheduler.blockStored(block, Peer.stored("file"), false);
        cluster.submit(checkpoint);

        assertThat(cluster.deleted).isEmpty();
        assertThat(cluster.on("a").task().cachedElsewhere()).hasSize(1);
    }

    @Test
    void tasksThatStartAfterAnUnpersistCacheNothing() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a");
        Node cached = cluster.input(2);
        cluster.scheduler.persist(cached.id(), Plans.CACHED);
        cluster.submit(cached);

        cluster.scheduler.unpersist(cached.id());
        cluster.finish(cluster.on("a"));

        assertThat(cluster.on("a").stage().persisted()).isEmpty();
    }
}
