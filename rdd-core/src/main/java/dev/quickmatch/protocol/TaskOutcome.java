package dev.quickmatch.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an attempt ended. */
public sealed interface TaskOutcome {

    /** The chunks are what the stage's output returns. */
    record Succeeded(List<byte[]> chunks) implements TaskOutcome {}

    record Threw(Failure failure) implements TaskOutcome {}

    /** Not this task's fault: it costs no attempt, and the map stage runs again. */
    record MissedShuffleInput(int shuffle, @Nullable String holder, String reason) implements TaskOutcome {}

    /** The task stopped when its result alone had passed the driver's limit. A retry would too. */
    record ResultTooLarge(long bytes) implements TaskOutcome {}
}
