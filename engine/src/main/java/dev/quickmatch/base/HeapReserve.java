package dev.quickmatch.base;

import java.lang.ref.SoftReference;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Heap that is set aside, so that one job can fail for want of memory while the process goes on. Once the heap is full,
 * any thread's next allocation may throw, and not only that of the thread that filled it. Safe for any thread.
 */
public final class HeapReserve {
    private static final int FOR_FAILING_BYTES = 1 << 20;
    private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

    /** A few of G1's regions, at least. */
    private static final int MARGIN_BYTES =
            (int) Math.min(Math.min(64 << 20, HEAP_BYTES / 32), Math.max(4 << 20, HEAP_BYTES / 256));

    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /**
     * A margin that shows when the heap is nearly full: every collector frees it before the JVM throws
     * {@link OutOfMemoryError}.
     */
    private static volatile SoftReference<byte[]> margin = new SoftReference<>(null);

    private static volatile byte @Nullable [] forFailing;

    private HeapReserve() {}

    /** False if the heap is all but full. Whoever asks after each small step can stop before any thread runs out. */
    public static boolean hasRoom() {
        return margin.get() != null || isHalfFree() || renewMargin();
    }

    /** A job that stays far from the limit does not pay for the margin. */
    private static boolean isHalfFree() {
        Runtime runtime = Runtime.getRuntime();
        return runtime.totalMemory() - runtime.freeMemory() < HEAP_BYTES / 2;
    }

    private static synchronized boolean renewMargin() {
        try {
            if (margin.get() == null) {
                // Twice the size must fit. The old margin's own space would always hold a new one, which the collector
                // would free again and again.
                margin = new SoftReference<>(new byte[2 * MARGIN_BYTES]);
                margin = new SoftReference<>(new byte[MARGIN_BYTES]);
            }
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    /** Sets aside what {@link #release} gives up, unless that has been done. */
    public static void refill() {
        if (forFailing == null) {
            forFailing = new byte[FOR_FAILING_BYTES];
        }
    }

    /** Gives up what {@link #refill} set aside. It allocates nothing. */
    public static void release() {
        forFailing = null;
    }

    /** Releases the reserve, and gives the thread that filled the heap a moment to fail. */
    public static void releaseAndPause() {
        release();
        LockSupport.parkNanos(PAUSE_NANOS);
    }

    /** Repeats a step for as long as it runs out of memory. It must need little, and be safe to repeat. */
    public static void retry(Runnable step) {
        retry(step, Long.MAX_VALUE);
    }

    /** As {@link #retry(Runnable)}, but gives up in silence after so many tries. */
    public static void retry(Runnable step, long mostTries) {
        for (long tries = 0; tries < mostTries; tries++) {
            try {
                step.run();
                return;
            } catch (OutOfMemoryError e) {
                releaseAndPause();
            }
        }
    }
}
