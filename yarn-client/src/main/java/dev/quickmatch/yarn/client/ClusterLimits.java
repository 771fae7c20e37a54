package dev.quickmatch.yarn.client;

import static dev.quickmatch.yarn.am.ContainerSize.formatMib;
import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ContainerSize;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.QueueConfigurations;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.QueueState;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/**
 * What a cluster tells of its limits before a submission. Only what could never run is refused here; the scheduler has
 * the last word, since it may map users to queues and create queues on demand.
 *
 * @param queues all but the root
 */
record ClusterLimits(Resource largestContainer, List<QueueInfo> queues) {
    /** A kind of container. Without a label it goes to the queue's default partition. */
    record Need(ContainerSize size, Optional<String> label) {}

    /** Throws {@link UsageException} unless the master and one executor can run together. */
    void check(String queueName, Need master, Need executor) {
        master.size().requireWithin(largestContainer, "the cluster");
        executor.size().requireWithin(largestContainer, "the cluster");
        List<QueueInfo> named =
                queues.stream().filter(queue -> isNamed(queue, queueName)).toList();
        // To a scheduler the default queue means no choice, which its mappings may turn into any queue.
        List<QueueInfo> possible = queueName.equals(YarnConfiguration.DEFAULT_QUEUE_NAME)
                ? queues.stream().flatMap(ClusterLimits::leaves).toList()
                : named;
        if (!named.isEmpty()
                && objection(named.get(0), master, executor).isPresent()
                && possible.stream()
                        .allMatch(queue -> objection(queue, master, executor).isPresent())) {
            throw new UsageException(objection(named.get(0), master, executor).orElseThrow());
        }
    }

    /** How many nodes could run such a container. No limit if its label leaves out none, since clusters grow. */
    int nodesFor(String queueName, Need need, List<NodeReport> nodes) {
        String partition = queues.stream()
                .filter(queue -> isNamed(queue, queueName))
                .findFirst()
                .map(queue -> partition(queue, need))
                .orElse(need.label().orElse(""));
        int within = (int) nodes.stream()
                .map(NodeReport::getNodeLabels)
                .filter(labels -> partition.isEmpty() ? labels.isEmpty() : labels.contains(partition))
                .count();
        return within == nodes.size() ? Integer.MAX_VALUE : within;
    }

    /** A message that lists the choices, if the scheduler's reason is that the queue is unknown or is a parent. */
    Optional<String> explainRefusal(String name, String reason) {
        String said = reason.toLowerCase(Locale.ROOT);
        if (said.contains("unknown queue")) {
            return Optional.of(
                    "The cluster has no queue \"" + name + "\". Give --queue one of: " + leavesAmong(queues) + ".");
        }
        return queues.stream()
                .filter(queue ->
                        isNamed(queue, name) && (said.contains("non-leaf queue") || said.contains("not a leaf queue")))
                .findFirst()
                .map(parent -> "The queue \"" + name + "\" only holds other queues. Give --queue one of: "
                        + leavesAmong(parent.getChildQueues()) + ".");
    }

    private static boolean isNamed(QueueInfo queue, String name) {
        return Stream.of(queue.getQueueName(), queue.getQueuePath())
                .anyMatch(known -> name.equals(known) || ("root." + name).equals(known));
    }

    private static String leavesAmong(List<QueueInfo> queues) {
        return queues.stream()
                .flatMap(ClusterLimits::leaves)
                .map(QueueInfo::getQueueName)
                .distinct()
                .sorted()
                .collect(joining(", "));
    }

    private static Stream<QueueInfo> leaves(QueueInfo queue) {
        return queue.getChildQueues().isEmpty()
                ? Stream.of(queue)
                : queue.getChildQueues().stream().flatMap(ClusterLimits::leaves);
    }

    private static Optional<String> objection(QueueInfo queue, Need master, Need executor) {
        String name = "queue \"" + queue.getQueueName() + "\"";
        if (!queue.getChildQueues().isEmpty()) {
            // A placement rule may send the application to a child, as the fair scheduler's nestedUserQueue does.
            return Optional.empty();
        }
        if (queue.getQueueState() != null && queue.getQueueState() != QueueState.RUNNING) {
            return Optional.of("The " + name + " is " + queue.getQueueState()
                    + ", and takes no new applications. Choose another with --queue.");
        }
        for (Need need : List.of(master, executor)) {
            String partition = partition(queue, need);
            Set<String> labels = queue.getAccessibleNodeLabels();
            if (!partition.isEmpty() && !labels.contains("*") && !labels.contains(partition)) {
                return Optional.of("The " + name + " may not use nodes labelled \"" + partition + "\". "
                        + (labels.isEmpty()
                                ? "It has access to no label."
                                : "Its labels are: " + labels.stream().sorted().collect(joining(", ")) + "."));
            }
            long capMib = capMib(queue, partition);
            if (need.size().totalMib() > capMib) {
                return Optional.of(
                        need.size().describeMemory() + ", but " + name + " may use " + formatMib(capMib) + " at most.");
            }
        }
        String partition = partition(queue, master);
        long togetherMib = master.size().totalMib() + executor.size().totalMib();
        if (partition.equals(partition(queue, executor)) && togetherMib > capMib(queue, partition)) {
            return Optional.of("The ApplicationMaster and one executor need " + formatMib(togetherMib) + ", but " + name
                    + " may use " + formatMib(capMib(queue, partition)) + " at most. Lower "
                    + master.size().origin().heap() + " or "
                    + executor.size().origin().heap() + ".");
        }
        return Optional.empty();
    }

    private static String partition(QueueInfo queue, Need need) {
        return need.label()
                .or(() -> Optional.ofNullable(queue.getDefaultNodeLabelExpression()))
                .map(String::strip)
                .filter(label -> !label.equals("<DEFAULT_PARTITION>"))
                .orElse("");
    }

    /** A queue that may fill the cluster has no cap, and nor has one without nodes: clusters grow on demand. */
    private static long capMib(QueueInfo queue, String partition) {
        Map<String, QueueConfigurations> byPartition = queue.getQueueConfigurations();
        QueueConfigurations limits = byPartition == null ? null : byPartition.get(partition);
        Resource cap = limits == null || limits.getAbsoluteMaxCapacity() >= 1 ? null : limits.getEffectiveMaxCapacity();
        return cap == null || cap.getMemorySize() == 0 ? Long.MAX_VALUE : cap.getMemorySize();
    }
}
