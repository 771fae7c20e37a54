package dev.quickmatch.pipeline;

import org.apache.spark.TaskKilledException;

/** Lets another thread end a task at its next record. */
public final class KillSwitch {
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
            throw new TaskKilledException(REASON);
        }
    }
}
