package dev.quickmatch.yarn.client;

import static org.apache.hadoop.yarn.api.records.YarnApplicationState.ACCEPTED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.FINISHED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.RUNNING;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.SUBMITTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.yarn.am.ContainerSize;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.QueueStatistics;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.util.Records;
import org.junit.jupiter.api.Test;

class StatusPrinterTest {
    private final FakeYarn yarn = new FakeYarn();
    private final List<String> lines = new ArrayList<>();
    private final StatusPrinter printer = new StatusPrinter(
            FakeYarn.NEXT,
            new StateExplainer(yarn, ContainerSize.driver(new Settings(Map.of()))),
            line -> lines.add(line.replace(FakeYarn.NEXT.toString(), "ID")));

    private void print(int attempt, long nowMillis, YarnApplicationState... states) {
        for (YarnApplicationState state : states) {
            printer.print(FakeYarn.report(state, attempt), nowMillis);
        }
    }

    @Test
    void eachStateIsToldOnceEvenIfARestartedResourceManagerRepeatsThem() {
        print(1, 0, ACCEPTED, ACCEPTED, RUNNING, RUNNING);
        print(1, 60_000, SUBMITTED, ACCEPTED, RUNNING, FINISHED, FINISHED);

        assertThat(lines)
                .containsExactly(
                        "ID is ACCEPTED in queue default",
                        "Tracking URL: http://proxy/42",
                        "ID is RUNNING, with its ApplicationMaster on node-1",
                        "ID ended: SUCCEEDED");
    }

    @Test
    void aSecondAttemptIsToldWithWhatBecameOfTheFirst() {
        print(1, 0, RUNNING);
        lines.clear();

        print(2, 60_000, ACCEPTED, RUNNING, RUNNING);

        assertThat(lines)
                .containsExactly(
                        "ID has lost its ApplicationMaster, and YARN starts attempt 2. "
                                + "YARN says: the node of attempt 1 was lost",
                        "ID is ACCEPTED in queue default",
                        "ID is RUNNING, with its ApplicationMaster on node-2");
    }

    @Test
    void progressIsToldWhenItHasChangedAndNotTooOften() {
        Map.of(0, 0f, 5, 0.2f, 10, 0.3f, 12, 0.4f, 25, 0.5f, 60, 0.5f).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(atSecond -> {
                    ApplicationReport report = FakeYarn.report(RUNNING, 1);
                    report.setProgress(atSecond.getValue());
                    printer.print(report, atSecond.getKey() * 1000L);
                });

        assertThat(lines).filteredOn(line -> line.endsWith("%")).containsExactly("ID is at 30%", "ID is at 50%");
    }

    @Test
    void tenSecondsInTheQueueAreExplainedOnceWithWhatWasAskedAndWhatIsFree() {
        yarn.addNode(8192, 7168);
        yarn.addNode(8192, 7680);
        QueueStatistics use = Records.newRecord(QueueStatistics.class);
        use.setAllocatedMemoryMB(4096);
        use.setNumAppsRunning(2);
        yarn.queues.get(0).setQueueStatistics(use);
        ApplicationReport report = FakeYarn.report(ACCEPTED, 1);
        report.setDiagnostics("Queue's AM resource limit exceeded.");
        print(1, 500, ACCEPTED);
        lines.clear();

        printer.print(report, 10_499);
        assertThat(lines).isEmpty();
        printer.print(report, 10_500);
        printer.print(report, 90_000);

        assertThat(lines)
                .containsExactly("ID is still waiting for its ApplicationMaster, which needs 1.4 GiB and 1 core. "
                        + "The cluster has 1.5 GiB free on 2 nodes, and at most 1 GiB on one. "
                        + "Queue \"default\" uses 4 GiB for 2 running applications, and has 0 B of its share free. "
                        + "YARN says: Queue's AM resource limit exceeded.");
    }

    @Test
    void aClusterWithoutNodesIsCalledThat() {
        print(1, 0, ACCEPTED);
        print(1, 10_000, ACCEPTED);

        assertThat(lines).last().asString().endsWith("The cluster has no healthy node.");
    }
}
