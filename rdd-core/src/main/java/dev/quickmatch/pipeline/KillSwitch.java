package dev.quickmatch.pipeline;

import org.apache.spark.TaskKilledException;

/** Lets another thread end a task at its next record. */
public final class KillSwitch {
    private volatile boolean flipped;

    public void flip() {
        flipped = true;
    }

    public boolean isFlipped() {
        return flipped;
    }

    public void check() {
        if (flipped) {
            throw new TaskKilledException("its result is no longer needed");
        }
    }
}
