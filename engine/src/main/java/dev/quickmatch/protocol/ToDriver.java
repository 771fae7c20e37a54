package dev.quickmatch.protocol;

import dev.quickmatch.events.TaskMetrics;
import dev.quickmatch.net.Peer;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheStore;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an executor tells the driver. */
public sealed interface ToDriver {
    /** Answered by {@link ToExecutor.ApplicationSettings}, on a connection that serves nothing else. */
    record AskSettings() implements ToDriver {}

    /** The first message. The host in its address is the one that is matched with block locations. */
    record Register(
            Peer executor,
            int slots,
            CacheStore.Use capacity,
            @Nullable String logUrl) implements ToDriver {}

    record TaskEnded(long task, TaskOutcome outcome, boolean killed, TaskMetrics metrics) implements ToDriver {
        /** For a task that could not be sent, or whose own report could not. */
        public static TaskEnded unmeasured(long task, TaskOutcome outcome) {
            return new TaskEnded(task, outcome, false, TaskMetrics.NONE);
        }
    }

    /**
     * A partition was cached, moved or evicted; {@code size} is null if it was evicted. It comes before the end of the
     * task that caused it.
     */
    record BlockChanged(BlockId block, CacheStore.@Nullable Size size, CacheStore.Use use) implements ToDriver {}

    /** A partition is in a file of the shared store. {@code size} is null if that file has proved unreadable. */
    record BlockStored(BlockId block, Peer file, CacheStore.@Nullable Size size) implements ToDriver {}

    /**
     * The end of a {@link ToExecutor.HandOver}. The copies of cached partitions have been reported before it.
     *
     * @param holders by shuffle, where the copies of all its requested outputs are
     * @param failure why the rest was not copied
     */
    record HandedOver(
            long id, Map<Integer, Peer> holders, @Nullable String failure) implements ToDriver {}

    /** The accumulator updates that went into a cached partition, which are not among the task's own. */
    record BlockComputed(long task, BlockId block, List<byte[]> updates) implements ToDriver {}

    /**
     * Asks for a piece of a broadcast or a file. If {@code direct}, the driver itself must send it, because another
     * executor could not.
     */
    record NeedPiece(long request, long shared, int index, boolean direct) implements ToDriver {}

    /**
     * A table of the task had to split early, so a rerun may give another order. It comes before the end of the task.
     */
    record OrderUnrepeatable(long task) implements ToDriver {}

    record MayCommit(long request, long task) implements ToDriver {}

    /** For the user, who sees each text once however many tasks send it. */
    record Warning(String message) implements ToDriver {}

    /** The executor has missed a message for want of memory, and ignores all later ones. */
    record OutOfMemory(String reason) implements ToDriver {}
}
