package dev.quickmatch.base;

import java.util.concurrent.TimeUnit;

/** The time for deadlines and durations, which does not jump when the system's clock is set. */
public final class MonotonicClock {
    private MonotonicClock() {}

    public static long nowMillis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }
}
