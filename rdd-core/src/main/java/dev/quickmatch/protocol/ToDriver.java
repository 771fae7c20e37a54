package dev.quickmatch.protocol;

import dev.quickmatch.net.Peer;
import dev.quickmatch.storage.BlockId;

/** What an executor tells the driver. */
public sealed interface ToDriver {

    /** Answered by {@link ToExecutor.Welcome}, on a connection that serves nothing else. */
    record AskSettings() implements ToDriver {}

    /** The first message. The host in its address is the one that is matched with block locations. */
    record Register(Peer executor, int cores) implements ToDriver {}

    record TaskEnded(long task, TaskOutcome outcome) implements ToDriver {}

    /** A partition was cached or evicted. It comes before the end of the task that caused it. */
    record BlockChanged(BlockId block, boolean present) implements ToDriver {}

    record NeedBroadcast(long request, long broadcast) implements ToDriver {}

    record MayCommit(long request, long task) implements ToDriver {}

    /** For the user, who sees each text once however many tasks send it. */
    record Warning(String message) implements ToDriver {}
}
