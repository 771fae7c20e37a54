package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.it.Gates.Arrival;
import java.nio.file.Path;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.apache.hadoop.yarn.server.resourcemanager.rmnode.RMNodeEventType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** An application outlasts what a cluster does to it. Each one here meets several things, since a start takes seconds. */
@ExtendWith(TestCluster.Shared.class)
class YarnAttemptsIT {
    private final TestCluster cluster;
    private final String name;

    YarnAttemptsIT(TestCluster cluster) {
        this.cluster = cluster;
        this.name = cluster.unique("attempts");
    }

    private RMApp application() {
        return cluster.application(name);
    }

    private void awaitRunning(int attempt) throws Exception {
        Await.until(
                "attempt " + attempt + " runs",
                () -> application().getAppAttempts().size() == attempt
                        && application().createApplicationState() == YarnApplicationState.RUNNING);
    }

    private Command.Result assertSucceedsInSecondAttempt(Command.Running running) throws Exception {
        Command.Result result = running.await();
        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(application().getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(application().getAppAttempts()).hasSize(2);
        assertThat(cluster.stagedApplications()).isEmpty();
        return result;
    }

    @Test
    void inClusterModeMainRunsAgainAndItsJobOutlastsARestartOfTheResourceManager(@TempDir Path folder)
            throws Exception {
        Command submit = cluster.submit("yarn-cluster", name, "HeldJobs").with(folder, "plain");

        try (Command.Running running = submit.start();
                Gates gates = new Gates(folder, running)) {
            // However long main takes to create its context, the master has registered without it.
            Arrival firstMain = gates.await("context", 1);
            awaitRunning(1);
            assertThat(application().getProgress()).isZero();
            gates.open("context");
            gates.await("job0", 1);
            Await.until("two of four tasks show as done", () -> application().getProgress() == 0.5f);

            // With no SIGKILL to follow, main has time to throw because its context stops. That must not count.
            firstMain.process().destroy();
            assertThat(gates.await("context", 2).pid()).isNotEqualTo(firstMain.pid());
            Arrival task = gates.await("job0", 2);

            cluster.restartResourceManager();
            task.process().destroyForcibly();
            assertThat(gates.await("job0", 3).executor()).isNotEqualTo(task.executor());
            gates.open("job0", "end");

            Command.Result result = assertSucceedsInSecondAttempt(running);
            assertThat(gates.counts()).containsExactly("4");
            assertThat(folder.resolve("attempts")).hasContent("Some(1)\nSome(2)");
            assertThat(result.stderr())
                    .containsOnlyOnce("starts attempt 2")
                    .containsPattern("Tracking URL: http://localhost:[1-9]");
            assertThat(result.stderr().substring(result.stderr().indexOf("starts attempt 2")))
                    .containsOnlyOnce("is RUNNING");
        }
    }

    @Test
    void aClientModeDriverKeepsItsExecutorsUnderANewMasterAndIsNotBlamedForWhatTheClusterTakes(@TempDir Path folder)
            throws Exception {
        String labelled = cluster.hosts().get(1);
        Command submit = cluster.submit(
                        "yarn-client",
                        name,
                        "HeldJobs",
                        "--conf",
                        "spark.yarn.executor.nodeLabelExpression=" + TestCluster.LABEL,
                        "--conf",
                        "spark.task.maxFailures=1",
                        "--conf",
                        "spark.executor.maxNumFailures=1")
                .with(folder, "checkpoint", "plain");

        try (AutoCloseable unused = cluster.label(labelled);
                Command.Running running = submit.start();
                Gates gates = new Gates(folder, running)) {
            gates.open("context", "end");
            Arrival original = gates.await("job0", 1);

            cluster.masterProcess(application()).destroyForcibly();
            awaitRunning(2);
            Await.until("the new master has the progress", () -> application().getProgress() == 0.5f);
            gates.open("job0");
            assertThat(gates.await("job1", 1)).isEqualTo(original);

            cluster.preempt(original.container());
            gates.await("job1", 2);
            cluster.loseNode(labelled, RMNodeEventType.EXPIRE);
            gates.await("job1", 3);
            cluster.loseNode(labelled, RMNodeEventType.DECOMMISSION);
            gates.await("job1", 4);
            cluster.restartResourceManager();
            gates.open("job1");

            Command.Result result = assertSucceedsInSecondAttempt(running);
            assertThat(result.stderr())
                    .contains("has lost its ApplicationMaster", "YARN preempted its container", "*lost* node");
            assertThat(gates.counts()).containsExactly("4", "4");
            assertThat(folder.resolve("attempts")).hasContent("None");
            assertThat(gates.arrivals("job1").subList(0, 4))
                    .allMatch(task -> task.host().equals(labelled))
                    .extracting(Arrival::executor)
                    .doesNotHaveDuplicates();
        }
    }
}
