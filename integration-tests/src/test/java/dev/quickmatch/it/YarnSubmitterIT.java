package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.jupiter.api.Test;

/** What the user of a cluster-mode application sees of it. */
@UsesCluster
class YarnSubmitterIT {
    private final TestCluster cluster;

    YarnSubmitterIT(TestCluster cluster) {
        this.cluster = cluster;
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
