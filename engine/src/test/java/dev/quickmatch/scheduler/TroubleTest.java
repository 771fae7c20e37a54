package dev.quickmatch.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Pool;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.scheduler.SimulatedExecutor.Running;
import dev.quickmatch.storage.BlockId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Executors that are slow or broken, and jobs that compete. */
class TroubleTest {
    private static TaskOutcome threw(String text) {
        return new TaskOutcome.Threw(new Failure(text, "", null));
    }

    private static SimulatedCluster withStraggler() {
        SimulatedCluster cluster = new SimulatedCluster("spark.speculation", "true");
        cluster.add("slow", "shared", 1);
        cluster.add("neighbour", "shared", 1);
        cluster.add("far", "other", 1);
        cluster.submit(cluster.input(3));
        cluster.nowMillis = 1000;
        cluster.finish(cluster.on("neighbour"));
        cluster.finish(cluster.on("far"));
        cluster.drainLaunched();
        return cluster;
    }

    @Test
    void aStragglerGetsOneCopyOnAnotherHostAndTheLoserIsKilled() {
        SimulatedCluster cluster = withStraggler();
        Running original = cluster.on("slow");
        assertThat(cluster.wakeAtMillis).isEqualTo(3000);

        cluster.advance(2000);
        cluster.advance(60_000);
        assertThat(cluster.on("far").task().attempt()).isEqualTo(1);
        assertThat(cluster.drainLaunched()).containsExactly("0.0@far");

        cluster.finish(cluster.on("far"));
        assertThat(cluster.outcomes.get(0)).isInstanceOf(Command.JobSucceeded.class);
        assertThat(cluster.killed()).containsExactly(original.task().id());
    }

    @Test
    void anAttemptThatTheProgramKillsIsRetriedAtNoCost() {
        SimulatedCluster cluster = new SimulatedCluster("spark.task.maxFailures", "1").executors("a");
        cluster.submit(cluster.input(1));
        Running first = cluster.on("a");

        assertThat(cluster.scheduler.killAndRetry(first.task().id())).isTrue();
        assertThat(cluster.scheduler.killAndRetry(first.task().id())).isFalse();
        cluster.decide();
        assertThat(cluster.killed()).containsExactly(first.task().id());
        cluster.end(first, threw("killed"));
        cluster.finishAll();

        assertThat(cluster.outcomes.get(0)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void theProgramCannotKillAnAttemptThatIsCommitting() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a");
        cluster.submit(cluster.input(1));
        long task = cluster.on("a").task().id();

        assertThat(cluster.scheduler.mayCommit(task)).isTrue();
        assertThat(cluster.scheduler.killAndRetry(task)).isFalse();
    }

    @Test
    void aDrainingHostGetsNoNewTaskWhileAnotherHasAnExecutor() {
        SimulatedCluster cluster = new SimulatedCluster("spark.decommission.enabled", "false").executors("a", "b");
        cluster.scheduler.setDraining("a", true);

        cluster.submit(cluster.input(4));
        cluster.finish(cluster.on("b"));
        assertThat(cluster.drainLaunched()).containsExactly("0.0@b", "0.1@b");

        cluster.lose("b");
        cluster.finishAll();
        assertThat(cluster.outcomes.get(0)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void oneAttemptCommitsAndAnotherMayOnlyIfThatOneFails() {
        SimulatedCluster cluster = withStraggler();
        cluster.advance(2000);

        assertThat(cluster.scheduler.mayCommit(cluster.on("slow").task().id())).isTrue();
        assertThat(cluster.scheduler.mayCommit(cluster.on("far").task().id())).isFalse();
        cluster.end(cluster.on("far"), threw("refused"));
        cluster.lose("slow");

        assertThat(cluster.running)
                .singleElement()
                .matches(retry -> cluster.scheduler.mayCommit(retry.task().id()));
    }

    @Test
    void aTaskThatKeepsFailingReportsItsFirstCause() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a");
        int job = cluster.submit(cluster.input(1));

        Stream.of("the cause", "echo", "echo", "last echo").forEach(text -> cluster.end(cluster.on("a"), threw(text)));

        Command.JobFailed failed = (Command.JobFailed) cluster.outcomes.get(job);
        assertThat(failed.cause().summary()).isEqualTo("the cause");
        assertThat(failed.message()).containsSubsequence("the cause", "last echo");
    }

    @Test
    void anExecutorThatFailsWhereOthersDoNotIsAvoidedForAWhile() {
        SimulatedCluster cluster = new SimulatedCluster().executors("bad", "good");
        int job = cluster.submit(cluster.input(3));
        while (!cluster.running.isEmpty()) {
            Running task = cluster.running.stream()
                    .min(Comparator.comparing(Running::executor))
                    .orElseThrow();
            if (task.executor().equals("bad")) {
                cluster.end(task, threw("disk"));
            } else {
                cluster.finish(task);
            }
        }
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);

        cluster.submit(cluster.input(9));
        assertThat(cluster.running).map(Running::executor).containsExactly("good");
        cluster.advance(TimeUnit.MINUTES.toMillis(5));
        assertThat(cluster.running).map(Running::executor).containsExactly("good", "bad");
    }

    @Test
    void aProgramsOwnBugGetsNoExecutorAvoided() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a", "b");
        for (int job = 0; job < 3; job++) {
            cluster.submit(cluster.input(4));
            while (!cluster.running.isEmpty()) {
                cluster.end(cluster.running.get(0), threw("bug"));
            }
        }

        cluster.submit(cluster.input(2));

        assertThat(cluster.running).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"FIFO,default,8,0", "FAIR,default,4,4", "FAIR,other,4,4", "FAIR,heavy,2,6", "FAIR,urgent,3,5"})
    void twoJobsShareTheSlotsAsTheirPoolsSay(String mode, String secondPool, int first, int second) {
        SimulatedCluster cluster = new SimulatedCluster("spark.scheduler.mode", mode);
        cluster.submit(cluster.input(20));
        cluster.submit(cluster.input(20), Map.of(Pool.PROPERTY, secondPool));

        cluster.add("a", "a", 8);

        assertThat(cluster.running)
                .filteredOn(task -> task.stage().stageId() == 0)
                .hasSize(first);
        assertThat(cluster.running)
                .filteredOn(task -> task.stage().stageId() == 1)
                .hasSize(second);
    }

    @ParameterizedTest
    @CsvSource({"true,true,true,false", "false,true,true,true", "true,false,true,true", "true,true,false,true"})
    void aRecoveryThatCouldMixTwoOrdersFailsItsJobAndLaterOnes(
            boolean disturbed, boolean byPosition, boolean loss, boolean succeeds) {
        SimulatedCluster cluster = new SimulatedCluster().executors("a", "b");
        Node groups =
                cluster.lineage.byKey(List.of(cluster.input(2)), new Op.Group(), new KeyHashPartitioner(2), "group");
        Node dealt = cluster.lineage.narrow(groups, new Op.AlignedUnion(), false, "repartition at A.java:1");
        dealt.attributes().byPosition = byPosition;
        Node last = cluster.shuffle(dealt, 2);
        cluster.submit(last);
        List.copyOf(cluster.running).forEach(cluster::finish);
        if (disturbed) {
            cluster.scheduler.orderUnrepeatable(cluster.on("b").task().id());
        }
        List.copyOf(cluster.running).forEach(cluster::finish);
        if (loss) {
            cluster.lose("b");
        }
        cluster.finishAll();
        cluster.submit(last);
        cluster.finishAll();

        assertThat(cluster.outcomes.values())
                .hasSize(2)
                .allMatch(outcome -> succeeds
                        ? outcome instanceof Command.JobSucceeded
                        : ((Command.JobFailed) outcome)
                                .message()
                                .contains("repartition at A.java:1 depends on the order"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPartOfASplitNeedsARepeatableOrderOrACache(boolean cached) {
        SimulatedCluster cluster = new SimulatedCluster().executors("a");
        Node groups =
                cluster.lineage.byKey(List.of(cluster.input(1)), new Op.Group(), new KeyHashPartitioner(1), "group");
        groups.attributes().level = cached ? Plans.CACHED : null;
        Node part = cluster.lineage.narrow(groups, new Op.AlignedUnion(), false, "randomSplit");
        part.attributes().sharesOrder = true;
        int job = cluster.submit(part);
        cluster.finish(cluster.on("a"));

        cluster.scheduler.orderUnrepeatable(cluster.on("a").task().id());
        cluster.finishAll();

        assertThat(cluster.outcomes.get(job))
                .isInstanceOf(cached ? Command.JobSucceeded.class : Command.JobFailed.class);
    }

    @Test
    void aMapTaskThatIsRunAgainDoesNotCountWhatItNowCaches() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a");
        Node source = cluster.input(1);
        cluster.scheduler.persist(source.id(), Plans.CACHED);
        cluster.submit(cluster.shuffle(source, 1));
        cluster.end(
                cluster.on("a"),
                new TaskOutcome.Succeeded(List.of(), SimulatedExecutor.text("did not fit"), List.of()));
        cluster.lose("a");
        cluster.executors("b");

        cluster.scheduler.blockChanged("b", new BlockId(source.id(), 0), true);
        cluster.scheduler.blockComputed(
                cluster.on("b").task().id(), new BlockId(source.id(), 0), SimulatedExecutor.text("fits now"));

        assertThat(cluster.scheduler.decide(0)).noneMatch(Command.Accumulate.class::isInstance);
    }

    @Test
    void aMapTaskThatIsRunAgainCountsABlockWhoseUpdatesWereLostWithItsHolder() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a");
        Node source = cluster.input(1);
        BlockId block = new BlockId(source.id(), 0);
        cluster.scheduler.persist(source.id(), Plans.CACHED);
        cluster.submit(cluster.shuffle(source, 1));
        cluster.scheduler.blockChanged("a", block, true);
        cluster.finish(cluster.on("a"));
        cluster.lose("a");
        cluster.executors("b");

        cluster.scheduler.blockChanged("b", block, true);
        cluster.scheduler.blockComputed(cluster.on("b").task().id(), block, SimulatedExecutor.text("never counted"));

        assertThat(cluster.scheduler.decide(0)).anyMatch(Command.Accumulate.class::isInstance);
    }
}
