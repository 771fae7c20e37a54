package dev.quickmatch.protocol;

import dev.quickmatch.config.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the driver tells an executor. */
public sealed interface ToExecutor {

    /** The answer to {@link ToDriver.AskSettings}. */
    record Welcome(Settings settings) implements ToExecutor {}

    /** Brings the definitions that the executor lacks for these tasks. */
    record Launch(List<StageDefinition> stages, List<Task> tasks) implements ToExecutor {}

    /** No more tasks of this run will come. */
    record ForgetStage(int run) implements ToExecutor {}

    /** The task still reports its end. */
    record Kill(long task) implements ToExecutor {}

    record DropDataset(int dataset) implements ToExecutor {}

    record DropShuffle(int shuffle) implements ToExecutor {}

    record DropBroadcast(long broadcast) implements ToExecutor {}

    /** The chunks are null if the broadcast was destroyed. */
    record BroadcastValue(long request, @Nullable List<byte[]> chunks) implements ToExecutor {}

    record CommitAnswer(long request, boolean allowed) implements ToExecutor {}

    record SetLogLevel(String level) implements ToExecutor {}

    record Stop() implements ToExecutor {}
}
