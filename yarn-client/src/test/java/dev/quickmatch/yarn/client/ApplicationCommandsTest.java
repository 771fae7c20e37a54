package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.junit.jupiter.api.Test;

class ApplicationCommandsTest {
    @Test
    void aMalformedIdAndAnUnknownOneAreNamed() {
        Configuration configuration = new Configuration(false);
        configuration.set("yarn.resourcemanager.address", "127.0.0.1:1");
        Cluster cluster = new Cluster(configuration, List.of(), "127.0.0.1");

        assertThatThrownBy(() -> ApplicationCommands.parse("driver-1"))
                .isInstanceOf(UsageException.class)
                .hasMessageStartingWith("\"driver-1\" is not an application's id");
        assertThatThrownBy(
                        () -> ApplicationCommands.find(cluster, new Settings(Map.of()), new FakeYarn(), FakeYarn.NEXT))
                .hasMessage("The ResourceManager at 127.0.0.1:1 does not know application_7_0042.");
    }

    @Test
    void anApplicationThatUnregisteredAsFailedIsNotCalledFinished() {
        ApplicationReport report = FakeYarn.report(YarnApplicationState.FINISHED, 2);
        report.setFinalApplicationStatus(FinalApplicationStatus.FAILED);
        report.setDiagnostics("Root cause: bad record");

        assertThat(ApplicationCommands.describe(report).lines())
                .contains("State: FAILED", "Attempt: 2", "Diagnostics: Root cause: bad record");
    }
}
