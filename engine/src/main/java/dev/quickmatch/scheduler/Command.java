package dev.quickmatch.scheduler;

import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.ToExecutor;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the scheduler wants done. */
public sealed interface Command {
    record Send(String executor, ToExecutor message) implements Command {}

    /** The result of one of a job's partitions. It comes once for each partition. */
    record Result(int job, int partition, List<byte[]> chunks) implements Command {}

    /** Updates to merge into the driver's accumulators, on behalf of some jobs. Each comes once. */
    record Accumulate(List<Integer> jobs, List<byte[]> updates) implements Command {}

    record JobSucceeded(int job) implements Command {}

    record JobFailed(int job, String message, @Nullable Failure cause) implements Command {}

    /** The last task of an ended job's final stage has ended, so none can write any more. */
    record AllTasksEnded(int job) implements Command {}

    /** Call {@link Scheduler#decide} at this time, even if nothing has happened. */
    record WakeAt(long millis) implements Command {}

    /** Asks for this many executors in all. The map gives, for each host, the waiting tasks whose input it holds. */
    record Demand(int executors, Map<String, Integer> tasksByHost) implements Command {}

    /** An idle executor is no longer needed, and the scheduler has forgotten it. */
    record Retire(String executor) implements Command {}

    /** Files of the shared store that no task will need again. */
    record DeleteStored(List<String> files) implements Command {}

    /** Asks for a garbage collection, since an idle executor is kept for data that the program may no longer reach. */
    record RunGc() implements Command {}

    /** Something went wrong that the job will survive. */
    record Warn(String message) implements Command {}

    /** A stage has launched its first task. */
    record StageStarted(int stage, String callSite, int tasks) implements Command {}

    /** A stage that had started is complete, or is no longer needed, or has failed. */
    record StageEnded(int stage, boolean complete) implements Command {}
}
