package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a program ends, YARN's final status and the submitter's exit code say so. */
@UsesCluster
class YarnOutcomeIT {
    private final TestCluster cluster;
    private final String name;

    YarnOutcomeIT(TestCluster cluster) {
        this.cluster = cluster;
        this.name = cluster.unique("outcome");
    }

    private void assertUnregisteredAs(FinalApplicationStatus status) throws IOException {
        RMApp application = cluster.application(name);
        assertThat(application.getFinalApplicationStatus()).isEqualTo(status);
        assertThat(application.createApplicationState()).isEqualTo(YarnApplicationState.FINISHED);
        assertThat(application.getAppAttempts()).hasSize(1);
        assertThat(cluster.isStaged(name)).isFalse();
    }

    private Command.Running startEndlessJob(String master) throws Exception {
        Command.Running running = cluster.submit(master, name, "EndAsTold")
                .with("never")
                .heedingCtrlC()
                .start();
        Await.until(
                "the job runs",
                () -> running.stdout().contains("running") || !running.process().isAlive());
        return running;
    }

    @ParameterizedTest
    @CsvSource({
        "yarn-cluster, return-without-stop,       0, SUCCEEDED",
        "yarn-cluster, return-after-two-contexts, 0, SUCCEEDED",
        "yarn-cluster, exit-0-without-stop,       0, SUCCEEDED",
        "yarn-cluster, exit-3-after-stop,         3, FAILED",
        "yarn-client,  return-without-stop,       0, SUCCEEDED",
        "yarn-client,  exit-0-without-stop,       0, SUCCEEDED",
        "yarn-client,  exit-3-after-stop,         3, FAILED"
    })
    void statusAndExitCodeFollowTheProgram(String master, String how, int exitCode, FinalApplicationStatus status)
            throws IOException {
        Command.Result result =
                cluster.submit(master, name, "EndAsTold").with(how).run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(exitCode);
        assertUnregisteredAs(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yarn-cluster", "yarn-client"})
    void anExceptionInAFunctionFailsTheApplicationAndReachesTheSubmitter(String master) throws IOException {
        Command.Result result =
                cluster.submit(master, name, "EndAsTold").with("throw-in-task").run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(result.stderr()).contains("SparkException", "IllegalStateException: record 7 is bad");
        assertUnregisteredAs(FinalApplicationStatus.FAILED);
        assertThat(cluster.application(name).getDiagnostics().toString())
                .startsWith("Root cause: java.lang.IllegalStateException: record 7 is bad");
    }

    @Test
    void executorsThatCannotStartFailTheApplicationWithTheirLastWords() throws IOException {
        Command.Result result = cluster.submit(
                        "yarn-cluster",
                        name,
                        "EndAsTold",
                        "--conf",
                        "spark.executor.extraJavaOptions=-javaagent:absent.jar")
                .with("return-without-stop")
                .run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(result.stderr())
                .contains("spark.executor.maxNumFailures", "absent.jar")
                .contains(
                        "yarn logs -applicationId " + cluster.application(name).getApplicationId());
        assertUnregisteredAs(FinalApplicationStatus.FAILED);
    }

    @Test
    void aNodeLabelThatTheClusterLacksFailsTheApplicationWithItsSetting() throws IOException {
        String setting = "spark.yarn.executor.nodeLabelExpression";
        Command.Result result = cluster.submit("yarn-cluster", name, "EndAsTold", "--conf", setting + "=absent")
                .with("return-without-stop")
                .run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(cluster.application(name).getDiagnostics().toString())
                .startsWith("YARN refuses the executors' node label")
                .contains(setting, "absent");
        assertUnregisteredAs(FinalApplicationStatus.FAILED);
    }

    @Test
    @Tag("slow")
    void containersThatYarnKillsForTheirMemoryNameTheSettingAndTheLastAttemptLeavesNothing(@TempDir Path folder)
            throws IOException {
        Path jobFailure = folder.resolve("failure");
        Command.Result result = cluster.submit(
                        "yarn-cluster",
                        name,
                        "Outgrow",
                        "--conf",
                        "spark.yarn.maxAppAttempts=1",
                        "--conf",
                        "spark.task.maxFailures=1",
                        "--conf",
                        "spark.driver.extraJavaOptions=-XX:MaxDirectMemorySize=1g",
                        "--conf",
                        "spark.executor.extraJavaOptions=-XX:MaxDirectMemorySize=1g")
                .with(jobFailure)
                .run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(jobFailure)
                .content()
                .contains("physical memory", "raise spark.executor.memoryOverhead")
                .doesNotContain("-Xmx");
        assertThat(result.stderr()).contains("physical memory", "raise spark.driver.memoryOverhead");
        assertThat(cluster.application(name).createApplicationState()).isEqualTo(YarnApplicationState.FAILED);
        assertThat(cluster.isStaged(name)).isFalse();
    }

    @Test
    void killingTheApplicationFailsAClientModeJob() throws Exception {
        try (Command.Running running = startEndlessJob("yarn-client")) {
            cluster.kill(cluster.application(name));

            Command.Result result = running.await();

            assertThat(result.exitCode()).as("%s", result).isOne();
            assertThat(result.stderr()).contains("ended as KILLED");
            assertThat(cluster.isStaged(name)).isFalse();
        }
    }

    @Test
    void ctrlCOnAClientModeDriverEndsItsApplicationAsKilled() throws Exception {
        try (Command.Running running = startEndlessJob("yarn-client")) {
            Signals.interrupt(running.process().toHandle());

            assertThat(running.await().exitCode()).isNotZero();
            assertUnregisteredAs(FinalApplicationStatus.KILLED);
        }
    }

    @Test
    void theApplicationOfADriverThatDiesEndsAndCleansUpByItself() throws Exception {
        try (Command.Running running = startEndlessJob("yarn-client")) {
            assertThat(cluster.isStaged(name)).isTrue();

            running.process().destroyForcibly();

            Await.until("staging is removed", () -> !cluster.isStaged(name));
            assertUnregisteredAs(FinalApplicationStatus.FAILED);
        }
    }
}
