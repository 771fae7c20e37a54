package dev.quickmatch.executor;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The time that this JVM has paused for garbage collection. Reading it is cheap enough for each task. */
final class GcClock {
    /** Loading the management classes takes longer than a small job, so that is left for a little later. */
    private static final long LOAD_DELAY_MILLIS = 200;

    private static final long STALE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private record Source(List<GarbageCollectorMXBean> collectors, long earlierMillis) {}

    private record Reading(long atNanos, long millis) {}

    private volatile @Nullable Source source;
    private volatile Reading latest = new Reading(System.nanoTime(), 0);

    GcClock() {
        CompletableFuture.delayedExecutor(LOAD_DELAY_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> {
                    // Concurrent collectors report their cycles apart from their pauses.
                    List<GarbageCollectorMXBean> pausing = ManagementFactory.getGarbageCollectorMXBeans().stream()
                            .filter(collector -> !collector.getName().endsWith("Cycles"))
                            .toList();
                    source = new Source(pausing, total(pausing));
                });
    }

    long millis(long nowNanos) {
        Reading reading = latest;
        Source loaded = source;
        if (loaded != null && nowNanos - reading.atNanos() > STALE_NANOS) {
            reading = new Reading(nowNanos, total(loaded.collectors()) - loaded.earlierMillis());
            latest = reading;
        }
        return reading.millis();
    }

    private static long total(List<GarbageCollectorMXBean> collectors) {
        return collectors.stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                .sum();
    }
}
