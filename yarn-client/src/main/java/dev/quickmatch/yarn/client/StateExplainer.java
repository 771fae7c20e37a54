package dev.quickmatch.yarn.client;

import static dev.quickmatch.yarn.am.ContainerSize.formatMib;
import static java.util.Objects.requireNonNullElse;

import dev.quickmatch.yarn.am.ContainerSize;
import dev.quickmatch.yarn.am.Outcome;
import java.io.IOException;
import java.util.LongSummaryStatistics;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.QueueStatistics;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** Asks YARN for the reasons behind an application's state. Each answer continues a sentence, and none fails. */
record StateExplainer(YarnClient yarn, ContainerSize master) {
    String whyWaiting(ApplicationReport report) {
        String asked = ", which needs " + formatMib(master.totalMib()) + " and " + count(master.cores(), "core") + ". ";
        String diagnostics = ApplicationReports.diagnostics(report);
        String said = diagnostics.isEmpty() ? "" : " YARN says: " + diagnostics;
        try {
            return asked + onNodes() + inQueue(report.getQueue()) + said;
        } catch (IOException | YarnException e) {
            return asked + "YARN does not tell what is free (" + Cluster.headline(e) + ")." + said;
        }
    }

    String whyLost(ApplicationId id, int attempt) {
        try {
            String diagnostics = yarn.getApplicationAttemptReport(ApplicationAttemptId.newInstance(id, attempt))
                    .getDiagnostics();
            return requireNonNullElse(diagnostics, "").isBlank() ? "" : " " + Outcome.explainLoss(diagnostics);
        } catch (IOException | YarnException e) {
            return " YARN does not tell why (" + Cluster.headline(e) + ").";
        }
    }

    private String onNodes() throws IOException, YarnException {
        LongSummaryStatistics free = yarn.getNodeReports(NodeState.RUNNING).stream()
                .mapToLong(StateExplainer::freeMib)
                .summaryStatistics();
        if (free.getCount() == 0) {
            return "The cluster has no healthy node.";
        }
        return "The cluster has " + formatMib(free.getSum()) + " free on " + count(free.getCount(), "node")
                + ", and at most " + formatMib(free.getMax()) + " on one.";
    }

    private static long freeMib(NodeReport node) {
        long usedMib = node.getUsed() == null ? 0 : node.getUsed().getMemorySize();
        return Math.max(0, node.getCapability().getMemorySize() - usedMib);
    }

    private String inQueue(String name) throws IOException, YarnException {
        QueueInfo queue = yarn.getQueueInfo(name);
        QueueStatistics use = queue == null ? null : queue.getQueueStatistics();
        if (use == null) {
            return "";
        }
        return " Queue \"" + name + "\" uses " + formatMib(use.getAllocatedMemoryMB()) + " for "
                + count(use.getNumAppsRunning(), "running application") + ", and has "
                + formatMib(Math.max(0, use.getAvailableMemoryMB())) + " of its share free.";
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
