package dev.quickmatch.protocol;

import dev.quickmatch.config.Settings;
import dev.quickmatch.io.SharedStore;
import dev.quickmatch.net.Peer;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import dev.quickmatch.storage.Piece;
import java.util.List;
import java.util.Map;

/** What the driver tells an executor. */
public sealed interface ToExecutor {

    /**
     * The answer to {@link ToDriver.AskSettings}.
     *
     * @param jars what the executor must fetch before it starts, since nothing else has brought it
     */
    record ApplicationSettings(Settings settings, List<Jar> jars) implements ToExecutor {}

    /** One of the application's jars. {@code shared} is the id of its pieces. */
    record Jar(long shared, String name) {}

    /** It comes before any task. */
    record UseStore(SharedStore store) implements ToExecutor {}

    /**
     * Asks for copies of what an executor holds. If that is the receiver itself, they go to the shared store, and
     * otherwise the receiver fetches and keeps them. Answered by {@link ToDriver.HandedOver}.
     *
     * @param maps by shuffle, the map tasks in rising order
     */
    record HandOver(long id, Peer from, Map<Integer, List<Integer>> maps, Map<BlockId, CacheLevel> blocks)
            implements ToExecutor {}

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
