package dev.quickmatch.yarn.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.yarn.api.protocolrecords.GetNewApplicationResponse;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptReport;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.NodeLabel;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.QueueConfigurations;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.QueueState;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.client.api.YarnClientApplication;
import org.apache.hadoop.yarn.client.api.impl.YarnClientImpl;
import org.apache.hadoop.yarn.exceptions.ApplicationNotFoundException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.util.Records;

/** A ResourceManager that answers from its fields. It is never started, so it opens no connection. */
final class FakeYarn extends YarnClientImpl {
    static final ApplicationId NEXT = ApplicationId.newInstance(7, 42);

    final List<QueueInfo> queues = new ArrayList<>(List.of(queue("default")));
    final List<NodeReport> nodes = new ArrayList<>();
    final Map<ApplicationId, ApplicationReport> reports = new HashMap<>();
    final List<ApplicationSubmissionContext> submitted = new ArrayList<>();

    static QueueInfo queue(String name, QueueInfo... children) {
        QueueInfo queue = Records.newRecord(QueueInfo.class);
        queue.setQueueName(name);
        queue.setQueuePath("root." + name);
        queue.setQueueState(QueueState.RUNNING);
        queue.setChildQueues(List.of(children));
        queue.setAccessibleNodeLabels(Set.of("*"));
        return queue;
    }

    static QueueInfo capped(String name, float shareOfCluster, long mib) {
        QueueConfigurations limits = Records.newRecord(QueueConfigurations.class);
        limits.setAbsoluteMaxCapacity(shareOfCluster);
        limits.setEffectiveMaxCapacity(Resource.newInstance(mib, 1));
        QueueInfo queue = queue(name);
        queue.setQueueConfigurations(Map.of("", limits));
        return queue;
    }

    static ApplicationReport report(YarnApplicationState state, int attempt) {
        ApplicationReport report = Records.newRecord(ApplicationReport.class);
        report.setApplicationId(NEXT);
        report.setCurrentApplicationAttemptId(ApplicationAttemptId.newInstance(NEXT, attempt));
        report.setYarnApplicationState(state);
        report.setFinalApplicationStatus(FinalApplicationStatus.SUCCEEDED);
        report.setQueue("default");
        report.setHost("node-" + attempt);
        report.setTrackingUrl("http://proxy/42");
        return report;
    }

    void addNode(long mib, long usedMib) {
        NodeReport node = Records.newRecord(NodeReport.class);
        node.setCapability(Resource.newInstance(mib, 8));
        node.setUsed(Resource.newInstance(usedMib, 1));
        nodes.add(node);
    }

    @Override
    public YarnClientApplication createApplication() {
        ApplicationSubmissionContext context = Records.newRecord(ApplicationSubmissionContext.class);
        context.setApplicationId(NEXT);
        Resource limit = Resource.newInstance(8192, 4);
        return new YarnClientApplication(GetNewApplicationResponse.newInstance(NEXT, limit, limit), context);
    }

    @Override
    public ApplicationId submitApplication(ApplicationSubmissionContext context) throws YarnException {
        if (getQueueInfo(context.getQueue()) == null) {
            throw new YarnException("Application submitted by user ada to unknown queue: " + context.getQueue());
        }
        submitted.add(context);
        reports.put(NEXT, report(YarnApplicationState.ACCEPTED, 1));
        return NEXT;
    }

    @Override
    public ApplicationReport getApplicationReport(ApplicationId id) throws YarnException {
        if (!reports.containsKey(id)) {
            throw new ApplicationNotFoundException(id + " doesn't exist in RM");
        }
        return reports.get(id);
    }

    @Override
    public ApplicationAttemptReport getApplicationAttemptReport(ApplicationAttemptId attempt) {
        ApplicationAttemptReport report = Records.newRecord(ApplicationAttemptReport.class);
        report.setDiagnostics("the node of attempt " + attempt.getAttemptId() + " was lost");
        return report;
    }

    @Override
    public List<QueueInfo> getAllQueues() {
        return queues;
    }

    @Override
    public QueueInfo getQueueInfo(String name) {
        return queues.stream()
                .filter(queue -> queue.getQueueName().equals(name))
                .findFirst()
                .orElse(null);
    }

    @Override
    public List<NodeLabel> getClusterNodeLabels() {
        return List.of();
    }

    @Override
    public List<NodeReport> getNodeReports(NodeState... states) {
        return nodes;
    }
}
