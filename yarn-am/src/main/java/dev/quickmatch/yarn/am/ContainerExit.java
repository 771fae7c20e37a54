package dev.quickmatch.yarn.am;

import dev.quickmatch.config.YarnKeys;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;

/** How an executor's container ended, as YARN reports it. */
record ContainerExit(int status, String diagnostics) {
    private static final int SIGKILLED = 128 + 9;
    private static final Set<Integer> CLUSTERS_DOING = Set.of(
            ContainerExitStatus.ABORTED,
            ContainerExitStatus.DISKS_FAILED,
            ContainerExitStatus.PREEMPTED,
            ContainerExitStatus.KILLED_BY_RESOURCEMANAGER);

    /** False if the cluster took the container away, which says nothing against the application. */
    boolean isFailure() {
        return !CLUSTERS_DOING.contains(status);
    }

    String reason() {
        String raise = "; raise " + YarnKeys.EXECUTOR_OVERHEAD_MIB.key();
        String headline = switch (status) {
            case ContainerExitStatus.KILLED_EXCEEDED_PMEM ->
                "YARN killed it for exceeding its container's physical memory" + raise;
            case ContainerExitStatus.KILLED_EXCEEDED_VMEM ->
                "YARN killed it for exceeding its container's virtual memory" + raise
                        + " or yarn.nodemanager.vmem-pmem-ratio";
            case ContainerExitStatus.PREEMPTED -> "YARN preempted its container";
            case ContainerExitStatus.DISKS_FAILED -> "its node's disks are full or have failed";
            case ContainerExitStatus.ABORTED, ContainerExitStatus.KILLED_BY_RESOURCEMANAGER ->
                "YARN took its container back";
            case ContainerExitStatus.KILLED_BY_APPMASTER -> "it was stopped after the driver gave up on it";
            case SIGKILLED -> "its process was killed (exit code 137). If its node ran out of memory" + raise;
            default -> "its container exited with code " + status;
        };
        return diagnostics.isBlank() ? headline : headline + ". YARN says: " + diagnostics.strip();
    }
}
