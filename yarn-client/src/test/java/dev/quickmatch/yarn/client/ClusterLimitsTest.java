package dev.quickmatch.yarn.client;

import static dev.quickmatch.yarn.client.FakeYarn.capped;
import static dev.quickmatch.yarn.client.FakeYarn.queue;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ContainerSize;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.QueueState;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.util.Records;
import org.junit.jupiter.api.Test;

class ClusterLimitsTest {
    private static final String ADMITTED = "admitted";

    private Optional<String> executorLabel = Optional.empty();

    /** For a master of 1.4 GiB and executors of 2.4 GiB. */
    private String verdict(String queueName, QueueInfo... queues) {
        Settings settings = new Settings(Map.of("spark.executor.memory", "2g"));
        try {
            new ClusterLimits(Resource.newInstance(8192, 4), List.of(queues))
                    .check(
                            queueName,
                            new ClusterLimits.Need(ContainerSize.driver(settings), Optional.empty()),
                            new ClusterLimits.Need(ContainerSize.executor(settings), executorLabel));
            return ADMITTED;
        } catch (UsageException e) {
            return e.getMessage();
        }
    }

    @Test
    void aQueueMustHaveRoomForTheMasterAndOneExecutor() {
        assertThat(verdict("small", capped("small", 0.1f, 2048)))
                .isEqualTo("--executor-memory 2 GiB and 384 MiB of overhead need a container of 2.4 GiB, "
                        + "but queue \"small\" may use 2 GiB at most.");
        assertThat(verdict("root.small", capped("small", 0.1f, 3072)))
                .isEqualTo("The ApplicationMaster and one executor need 3.8 GiB, but queue \"small\" may use 3 GiB "
                        + "at most. Lower --driver-memory or --executor-memory.");
        assertThat(verdict("small", capped("small", 0.1f, 4096))).isEqualTo(ADMITTED);
    }

    @Test
    void aClusterThatIsSmallNowMayGrow() {
        assertThat(verdict("all", capped("all", 1, 1024))).isEqualTo(ADMITTED);
        assertThat(verdict("half", capped("half", 0.5f, 0))).isEqualTo(ADMITTED);
    }

    @Test
    void aStoppedQueueIsRefused() {
        QueueInfo stopped = queue("old");
        stopped.setQueueState(QueueState.STOPPED);

        assertThat(verdict("old", stopped)).startsWith("The queue \"old\" is STOPPED");
    }

    @Test
    void aParentIsLeftToThePlacementRulesAndItsLeavesAreListedIfTheyRefuseIt() {
        QueueInfo parent = queue("teams", queue("web"), queue("data", queue("etl")));
        ClusterLimits limits = new ClusterLimits(Resource.newInstance(8192, 4), List.of(parent));

        assertThat(verdict("root.teams", parent)).isEqualTo(ADMITTED);
        for (String reason :
                List.of("submitted by user : ada to non-leaf queue : teams", "root.teams is not a leaf queue")) {
            assertThat(limits.explainRefusal("teams", reason))
                    .hasValueSatisfying(text -> assertThat(text).endsWith("Give --queue one of: etl, web."));
        }
        assertThat(limits.explainRefusal("teams", "ada cannot submit applications"))
                .isEmpty();
    }

    @Test
    void aLabelMustBeOneOfTheQueues() {
        QueueInfo queue = queue("web");
        queue.setAccessibleNodeLabels(Set.of("ssd"));

        executorLabel = Optional.of("ssd");
        assertThat(verdict("web", queue)).isEqualTo(ADMITTED);
        executorLabel = Optional.of("gpu");
        assertThat(verdict("web", queue))
                .isEqualTo("The queue \"web\" may not use nodes labelled \"gpu\". Its labels are: ssd.");
    }

    @Test
    void onlyNodesWithTheLabelOfTheJobOrElseOfItsQueueCount() {
        QueueInfo web = queue("web");
        web.setDefaultNodeLabelExpression("ssd");
        ClusterLimits limits = new ClusterLimits(Resource.newInstance(8192, 4), List.of(web, queue("default")));
        ContainerSize size = ContainerSize.executor(new Settings(Map.of()));
        ClusterLimits.Need plain = new ClusterLimits.Need(size, Optional.empty());
        List<NodeReport> nodes = List.of(node("gpu"), node("ssd"), node("ssd"), node(), node(), node());

        assertThat(limits.nodesFor("web", new ClusterLimits.Need(size, Optional.of("gpu")), nodes))
                .isOne();
        assertThat(limits.nodesFor("web", plain, nodes)).isEqualTo(2);
        assertThat(limits.nodesFor("default", plain, nodes)).isEqualTo(3);
        assertThat(limits.nodesFor("default", plain, List.of(node()))).isEqualTo(Integer.MAX_VALUE);
    }

    private static NodeReport node(String... labels) {
        NodeReport node = Records.newRecord(NodeReport.class);
        node.setNodeLabels(Set.of(labels));
        return node;
    }

    @Test
    void whatTheSchedulerMayMapOrCreateIsLeftToIt() {
        assertThat(verdict("ada", queue("default"))).isEqualTo(ADMITTED);
        assertThat(verdict("default", capped("default", 0.1f, 1024), queue("ada")))
                .isEqualTo(ADMITTED);
        assertThat(verdict("default", capped("default", 0.1f, 1024), capped("ada", 0.1f, 1024)))
                .contains("queue \"default\" may use 1 GiB");
    }
}
