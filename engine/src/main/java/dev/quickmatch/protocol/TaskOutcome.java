package dev.quickmatch.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an attempt ended. */
public sealed interface TaskOutcome {
    /**
     * It ran to its end.
     *
     * @param chunks what a result stage's output returns
     * @param updates its accumulators, each serialised
     * @param keySamples what a map stage's output returns
     */
    record Succeeded(List<byte[]> chunks, List<byte[]> updates, List<byte[]> keySamples) implements TaskOutcome {}

    record Threw(Failure failure) implements TaskOutcome {}

    /** Not this task's fault: it costs no attempt, and the map stage runs again. */
    record MissedShuffleInput(int shuffle, @Nullable String holder, String reason) implements TaskOutcome {}

    /** A cached partition was lost while the task was reading it. That costs no attempt either. */
    record MissedBlock(String reason) implements TaskOutcome {}

    /** The task stopped when its result alone had passed the driver's limit. A retry would too. */
    record ResultTooLarge(long bytes) implements TaskOutcome {}

    /** The stage cannot give a right answer, however often it is tried. */
    record Fatal(String reason) implements TaskOutcome {}
}
