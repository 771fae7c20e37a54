package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both modes on stock clusters of each version. */
@OnDaemons
class DaemonsIT {
    @Test
    void aStockClusterRunsBothModesAndAggregatesTheLogs() throws Exception {
        runBothModes("3.3.6");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"3.1.4", "3.5.0"})
    void soDoOlderAndNewerOnes(String version) throws Exception {
        runBothModes(version);
    }

    private static void runBothModes(String version) throws Exception {
        try (DaemonCluster cluster = new DaemonCluster(version, "stock")) {
            cluster.start(2);
            cluster.hdfs("-put", "LICENSE");

            cluster.countWords(cluster.submit("yarn-client", "CountWords"), "LICENSE", "client");
            Command.Result hosted = cluster.countWords(
                    cluster.submit("yarn-cluster", "LogInAndCountWords", "--conf", "spark.log.level=INFO"),
                    "LICENSE",
                    "cluster");

            Matcher id = Pattern.compile("application_\\d+_\\d+").matcher(hosted.stderr());
            assertThat(id.find()).as("%s", hosted).isTrue();
            Command logs =
                    cluster.hadoop("client", "org.apache.hadoop.yarn.client.cli.LogsCLI", "-applicationId", id.group());
            Await.until("the driver's log is on HDFS", () -> {
                String text = logs.run().stdout();
                return text.contains("LogAggregationType: AGGREGATED") && text.contains("is up at node");
            });
            assertThat(cluster.hdfs("-ls", ".quickmatch")).doesNotContain("application_");
        }
    }
}
