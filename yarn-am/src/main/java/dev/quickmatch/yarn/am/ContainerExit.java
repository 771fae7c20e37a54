package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.YarnKeys;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** How a container ended, as YARN reports it. */
record ContainerExit(int status, String diagnostics) {
    private static final int SIGKILLED = 128 + 9;
    private static final Set<Integer> CLUSTERS_DOING = Set.of(
            ContainerExitStatus.ABORTED,
            ContainerExitStatus.DISKS_FAILED,
            ContainerExitStatus.PREEMPTED,
            ContainerExitStatus.KILLED_BY_RESOURCEMANAGER,
            ContainerExitStatus.KILLED_BY_CONTAINER_SCHEDULER,
            // What a NodeManager reports of the containers that it kills as it shuts down.
            ContainerExitStatus.KILLED_AFTER_APP_COMPLETION);

    /** Lines of whole commands, which bury the reason and may hold what the user gave as JVM options. */
    private static final Pattern PROCESS_TREE = Pattern.compile("(?m)^(Dump of the process-tree|\\t\\|- ).*\\R*");

    /** What a JVM says of our classes, or a Java 8 of an argument file, and what bash says if there is no such command. */
    private static final Pattern NO_JAVA_17 =
            Pattern.compile("UnsupportedClassVersionError: dev/quickmatch/.*up to (\\d{2})\\.|main class @"
                    + ContainerLayout.SECRET_OPTIONS + "|(\\S*java): (?:not found|No such file or directory)");

    private static final int CLASS_VERSION_OF_JAVA_0 = 44;

    /** Two lines, the cause and the remedy, if YARN's text shows that a container had no Java 17. */
    static Optional<String> javaAdvice(String diagnostics) {
        Matcher found = NO_JAVA_17.matcher(diagnostics);
        if (!found.find()) {
            return Optional.empty();
        }
        String has = found.group(2) != null
                ? "has no " + found.group(2)
                : "runs Java "
                        + (found.group(1) == null ? 8 : Integer.parseInt(found.group(1)) - CLASS_VERSION_OF_JAVA_0);
        return Optional.of("The node " + has + ", and Quickmatch needs Java 17 or later.\nSet "
                + YarnKeys.MASTER_ENV_PREFIX + "JAVA_HOME and " + Keys.EXECUTOR_ENV_PREFIX
                + "JAVA_HOME to such a Java on the nodes, or to one that you ship with --archives.");
    }

    /** False if the cluster took the container away, which says nothing against the application. */
    boolean isFailure() {
        return !CLUSTERS_DOING.contains(status);
    }

    /** Whether an executor that ended so before it had started might have started on another node. */
    boolean mayBeNodesFault() {
        return status == ContainerExitStatus.DISKS_FAILED
                || (isFailure()
                        && status != ContainerExitStatus.KILLED_EXCEEDED_PMEM
                        && status != ContainerExitStatus.KILLED_EXCEEDED_VMEM);
    }

    /** The limit that the container was killed for, and the setting that governs it. */
    Optional<String> limit(String overheadKey) {
        return Optional.ofNullable(
                switch (status) {
                    case ContainerExitStatus.KILLED_EXCEEDED_PMEM ->
                        "YARN killed it for exceeding its container's physical memory; raise " + overheadKey;
                    case ContainerExitStatus.KILLED_EXCEEDED_VMEM ->
                        "YARN killed it for exceeding its container's virtual memory; raise " + overheadKey
                                + " or yarn.nodemanager.vmem-pmem-ratio";
                    case ContainerExitStatus.KILLED_FOR_EXCESS_LOGS ->
                        "YARN killed it for exceeding the size of its logs; log less, or raise "
                                + YarnConfiguration.NM_CONTAINER_LOG_DIR_SIZE_LIMIT_BYTES + " and "
                                + YarnConfiguration.NM_CONTAINER_LOG_TOTAL_SIZE_LIMIT_BYTES;
                    case SIGKILLED ->
                        "its process was killed (exit code 137). If its node ran out of memory, raise " + overheadKey;
                    default -> null;
                });
    }

    /** For an executor's container. */
    String reason() {
        return javaAdvice(diagnostics).orElseGet(this::quoted);
    }

    private String quoted() {
        String headline = limit(YarnKeys.EXECUTOR_OVERHEAD_MIB.key()).orElseGet(this::headline);
        String said = PROCESS_TREE.matcher(diagnostics).replaceAll("").strip();
        return said.isEmpty() ? headline : headline + ". YARN says: " + said;
    }

    private String headline() {
        return switch (status) {
            case ContainerExitStatus.PREEMPTED, ContainerExitStatus.KILLED_BY_CONTAINER_SCHEDULER ->
                "YARN preempted its container";
            case ContainerExitStatus.DISKS_FAILED -> "its node's disks are full or have failed";
            case ContainerExitStatus.ABORTED, ContainerExitStatus.KILLED_BY_RESOURCEMANAGER ->
                "YARN took its container back";
            case ContainerExitStatus.KILLED_AFTER_APP_COMPLETION -> "its node is shutting down";
            case ContainerExitStatus.KILLED_BY_APPMASTER -> "it was stopped after the driver gave up on it";
            case ContainerExitStatus.INVALID -> "its node could not start its container";
            default -> "its container exited with code " + status;
        };
    }
}
