package dev.quickmatch.yarn.am;

/** What an ApplicationMaster tells its driver. */
public sealed interface ToDriver {
    /** The master is registered, and awaits {@link ToMaster.Resume}. Only in client mode. */
    record Ready() implements ToDriver {}

    /** Answers {@link ToMaster.Registered}, so that the driver can hand the executor on to a later master. */
    record Running(String executorId, String container) implements ToDriver {}

    /** {@code failed} is false if the cluster took the container away. */
    record ExecutorEnded(String executorId, String reason, boolean failed) implements ToDriver {}

    /** A graceful decommission of the host has begun, or is over. */
    record Draining(String host, boolean draining) implements ToDriver {}

    /** YARN will preempt the executor's container unless that is given back soon. */
    record Preempting(String executorId) implements ToDriver {}

    /** For the user. */
    record Warning(String message) implements ToDriver {}

    /** No more executors will come. */
    record Failed(String reason) implements ToDriver {}
}
