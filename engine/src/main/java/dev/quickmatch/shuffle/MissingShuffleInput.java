package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;

/** A reducer could not get a map output. It is not the task's fault: the map task runs again. */
public final class MissingShuffleInput extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int shuffle;
    private final @Nullable String holder;

    MissingShuffleInput(int shuffle, @Nullable String holder, String reason) {
        super(
                holder == null
                        ? reason
                        : "Cannot fetch from " + (holder.contains("/") ? "" : "executor ") + holder + ": " + reason);
        this.shuffle = shuffle;
        this.holder = holder;
    }

    public int shuffle() {
        return shuffle;
    }

    /** The executor that should have had it; null if none was known. */
    public @Nullable String holder() {
        return holder;
    }
}
