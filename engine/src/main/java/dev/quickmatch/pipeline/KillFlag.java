package dev.quickmatch.pipeline;

import dev.quickmatch.base.Failures;

/** Lets another thread end a task at its next record. */
public final class KillFlag {
    public static final String REASON = "its result is no longer needed";

    private volatile boolean flipped;

    public void flip() {
        flipped = true;
    }

    public boolean isFlipped() {
        return flipped;
    }

    public void check() {
        if (flipped) {
            throw Failures.taskKilled(REASON);
        }
    }
}
