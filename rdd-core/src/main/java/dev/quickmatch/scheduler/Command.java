package dev.quickmatch.scheduler;

import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.ToExecutor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the scheduler wants done. */
public sealed interface Command {

    record Send(String executor, ToExecutor message) implements Command {}

    /** The results are in the order of the job's partitions. */
    record JobSucceeded(int job, List<List<byte[]>> results) implements Command {}

    record JobFailed(int job, String message, @Nullable Failure cause) implements Command {}

    /** The last task of a failed job's final stage has ended, so none can write any more. */
    record JobQuiet(int job) implements Command {}

    /** Call {@link Scheduler#decide} at this time, even if nothing has happened. */
    record WakeAt(long millis) implements Command {}

    /** Something went wrong that the job will survive. */
    record Warn(String message) implements Command {}
}
