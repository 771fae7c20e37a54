package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the user of a cluster-mode application sees of it, and can do to it. */
@ExtendWith(TestCluster.Shared.class)
class YarnSubmitterIT {
    private final TestCluster cluster;

    YarnSubmitterIT(TestCluster cluster) {
        this.cluster = cluster;
    }

    private Command.Result succeed(Command command) {
        Command.Result result = cluster.against(command).run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }

    @Test
    void anApplicationOutlivesItsSubmitterAndWhatAKillOrphansIsRemoved() throws Exception {
        String first = cluster.unique("unwatched");
        String noWait = "--conf=spark.yarn.submit.waitAppCompletion=false";
        Command.Result unwatched = succeed(
                cluster.submit("yarn-cluster", first, "EndAsTold", noWait).with("never"));
        RMApp orphaned = cluster.application(first);
        assertThat(unwatched.stdout()).isEqualTo(orphaned.getApplicationId() + "\n");
        cluster.kill(orphaned);
        Await.until("it is killed", () -> orphaned.createApplicationState() == YarnApplicationState.KILLED);
        assertThat(cluster.stagedApplications())
                .containsExactly(orphaned.getApplicationId().toString());

        String second = cluster.unique("detached");
        Command.Result detached;
        try (Command.Running running = cluster.submit("yarn-cluster", second, "EndAsTold")
                .with("never")
                .heedingCtrlC()
                .start()) {
            Await.until(
                    "it runs",
                    () -> running.stderr().contains("is RUNNING")
                            || !running.process().isAlive());
            Signals.interrupt(running.process().toHandle());
            detached = running.await();
        }
        String id = cluster.application(second).getApplicationId().toString();
        assertThat(detached.stderr()).contains("Detached from " + id, "--status " + id, "--kill " + id);
        assertThat(cluster.stagedApplications()).containsExactly(id);

        assertThat(succeed(Command.script("spark-submit", "--status", id))
                        .stdout()
                        .lines())
                .contains("Name: " + second, "State: RUNNING");
        assertThat(succeed(Command.script("spark-submit", "--kill", id)).stdout())
                .isEqualTo(id + " ended: KILLED\n");
        assertThat(cluster.stagedApplications()).isEmpty();
    }

    @Test
    void aFailureShowsItsRootCauseTheEndOfTheLogAndHowToGetTheRestButNoSecret() {
        String name = cluster.unique("aloud");

        Command.Result result = cluster.submit(
                        "yarn-cluster", name, "FailAloud", "--conf=spark.test.password=hush-hush")
                .run();

        RMApp application = cluster.application(name);
        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(result.stderr())
                .containsSubsequence(
                        "Root cause: java.lang.SecurityException: (hidden) was refused",
                        "about to log in",
                        "trying (hidden)",
                        "yarn logs -applicationId " + application.getApplicationId())
                .doesNotContain("hush");
        assertThat(application.getDiagnostics().toString()).doesNotContain("hush");
        assertThat(application.getAppAttempts()).hasSize(1);
    }
}
