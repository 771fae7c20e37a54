package dev.quickmatch.driver.coordination;

import dev.quickmatch.base.Failures;
import dev.quickmatch.executor.RunningTaskContext;

/** Whether an application still runs. Safe for any thread. */
public final class Lifecycle {
    private volatile boolean stopped;

    /** Throws the error for a task that uses an RDD or a context. */
    public static RuntimeException usedInTask() {
        return Failures.raise(
                "An RDD or its context was used inside a function, but only the driver can use them. Collect or broadcast the data first, or join the two RDDs.");
    }

    public static void checkNotInTask() {
        if (RunningTaskContext.current() != null) {
            throw usedInTask();
        }
    }

    /** True from the moment that stopping begins. */
    public boolean isStopped() {
        return stopped;
    }

    /** Throws if the application has been stopped, or if the caller is a task. */
    public void checkRunning() {
        if (stopped) {
            throw new IllegalStateException("This context has been stopped. Create another, and make the RDDs anew.");
        }
        checkNotInTask();
    }

    /** Only the first call runs its {@code release}. Every call returns once that has ended. */
    public synchronized void stop(Runnable release) {
        if (!stopped) {
            stopped = true;
            release.run();
        }
    }

    /** If another thread is stopping the application, waits until it has. */
    public void awaitIfStopping() {
        if (stopped) {
            stop(() -> {});
        }
    }
}
