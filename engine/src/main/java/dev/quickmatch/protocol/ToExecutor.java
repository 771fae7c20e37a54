package dev.quickmatch.protocol;

import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Peer;
import dev.quickmatch.storage.Piece;
import java.util.List;

/** What the driver tells an executor. */
public sealed interface ToExecutor {

    /** The answer to {@link ToDriver.AskSettings}. */
    record ApplicationSettings(Settings settings) implements ToExecutor {}

    /** Starts tasks, and brings the definitions of their stages that the executor lacks. */
    record Launch(List<StageDefinition> stages, List<Task> tasks) implements ToExecutor {}

    /** No more tasks of this run will come. */
    record ForgetStage(int run) implements ToExecutor {}

    /** Kills a task, which still reports its end. */
    record Kill(long task) implements ToExecutor {}

    /** Kills every task, and forgets every stage. */
    record DropAllWork() implements ToExecutor {}

    record DropRdd(int rdd) implements ToExecutor {}

    record DropShuffle(int shuffle) implements ToExecutor {}

    record DropBroadcast(long broadcast) implements ToExecutor {}

    /**
     * Something to fetch before the next task.
     *
     * @param shared the id of its pieces, which make a jar, or else a zip archive of files
     */
    record AddFile(long shared, boolean jar) implements ToExecutor {}

    /** The answer to the message of the same number. */
    sealed interface Reply {
        long request();
    }

    record PieceHere(long request, Piece piece) implements ToExecutor, Reply {}

    /** The holder has the piece, or is fetching it. */
    record PieceThere(long request, Peer holder) implements ToExecutor, Reply {}

    record PieceGone(long request, String reason) implements ToExecutor, Reply {}

    record CommitAnswer(long request, boolean allowed) implements ToExecutor, Reply {}

    /** Delegation tokens for Hadoop, sealed with the application's secret. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record FreshTokens(byte[] sealed) implements ToExecutor {}

    record SetLogLevel(String level) implements ToExecutor {}

    record Stop() implements ToExecutor {}
}
