package dev.quickmatch.pipeline;

import dev.quickmatch.base.Failures;

/** Lets another thread end a task at its next record. */
public final class KillFlag {
    public static final String REASON = "its result is no longer needed";

    private volatile boolean killed;

    public void set() {
        killed = true;
    }

    public boolean isSet() {
        return killed;
    }

    public void check() {
        if (killed) {
            throw Failures.taskKilled(REASON);
        }
    }
}
