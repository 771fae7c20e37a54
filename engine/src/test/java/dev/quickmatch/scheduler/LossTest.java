package dev.quickmatch.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An executor's connection ends before anyone knows why. Only a failure of its own counts against its tasks. */
class LossTest {
    @Test
    void anyNumberOfPreemptionsCostsATaskNoAttempt() {
        SimulatedCluster cluster = new SimulatedCluster("spark.task.maxFailures", "1");
        int job = cluster.submit(cluster.shuffle(cluster.input(1), 1));

        for (int i = 0; i < 10; i++) {
            cluster.executors("e" + i);
            assertThat(cluster.running).hasSize(1);
            cluster.disconnect("e" + i);
            cluster.explain("e" + i, false);
        }
        cluster.executors("last").finishAll();

        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void aTaskIsRetriedBeforeTheReasonComesUnlessThatAttemptMayHaveBeenItsLast() {
        SimulatedCluster cluster = new SimulatedCluster("spark.task.maxFailures", "2").executors("a", "b", "c");
        int job = cluster.submit(cluster.input(1));

        List.of("a", "b").forEach(cluster::disconnect);
        assertThat(cluster.drainLaunched()).containsExactly("0.0@a", "0.0@b");
        cluster.explain("b", true);
        assertThat(cluster.running).isEmpty();
        assertThat(cluster.outcomes).isEmpty();

        cluster.explain("a", false);
        cluster.finish(cluster.on("c"));
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void aTaskThatKillsItsExecutorsKillsNoMoreThanItsAttemptsHoweverLateTheReasonsCome() {
        SimulatedCluster cluster = new SimulatedCluster().executors("a", "b", "c", "d", "e");
        int job = cluster.submit(cluster.input(1));

        List.of("a", "b", "c", "d").forEach(cluster::disconnect);
        List.of("a", "b", "c", "d").forEach(executor -> cluster.explain(executor, true));

        assertThat(cluster.launched).hasSize(4);
        assertThat(((Command.JobFailed) cluster.outcomes.get(job)).message())
                .contains("failed 4 times", "the executor was lost: crashed");
    }

    @Test
    void aJobDoesNotEndWithoutATaskThatIsHeld() {
        SimulatedCluster cluster = new SimulatedCluster("spark.task.maxFailures", "1").executors("a", "b");
        cluster.submit(cluster.input(2));

        cluster.disconnect("a");
        cluster.finishAll();

        assertThat(cluster.outcomes).isEmpty();
    }

    @Test
    void whatATaskThrewWhileItsExecutorWasBeingPreemptedIsForgiven() {
        SimulatedCluster cluster = new SimulatedCluster("spark.task.maxFailures", "2");
        int job = cluster.submit(cluster.input(1));

        for (String executor : List.of("a", "b", "c")) {
            cluster.executors(executor);
            cluster.end(cluster.on(executor), new TaskOutcome.Threw(new Failure("Filesystem closed", "", null)));
            cluster.disconnect(executor);
            cluster.explain(executor, false);
        }
        cluster.executors("last").finishAll();

        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }
}
