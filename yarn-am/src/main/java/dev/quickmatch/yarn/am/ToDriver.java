package dev.quickmatch.yarn.am;

/** What an ApplicationMaster tells its client-mode driver. */
public sealed interface ToDriver {
    /** The master is registered, and takes demands. */
    record Ready() implements ToDriver {}

    record ExecutorLost(String executorId, String reason) implements ToDriver {}

    /** No more executors will come. */
    record Failed(String reason) implements ToDriver {}
}
