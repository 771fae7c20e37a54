package dev.quickmatch.it;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for what another process brings about. */
final class Await {
    private static final Duration LIMIT = Duration.ofMinutes(2);
    private static final long POLL_MILLIS = 50;

    private Await() {}

    static void until(String description, Callable<Boolean> condition) throws Exception {
        long start = System.nanoTime();
        while (!condition.call()) {
            if (System.nanoTime() - start > LIMIT.toNanos()) {
                throw new AssertionError("Waited " + LIMIT + " in vain until " + description);
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
