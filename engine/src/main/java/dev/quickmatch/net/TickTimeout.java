package dev.quickmatch.net;

import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A time limit that counts ticks of a network thread, and not the clock. However long this process is paused, that is
 * one tick, and the thread reads its sockets before the next. So a peer is never blamed for our own pause. For that
 * thread only.
 */
final class TickTimeout {
    private static final int TICKS = 8;

    private final @Nullable Future<?> ticking;
    private int left = TICKS;

    /** A limit of zero never ticks. {@code onEnd} runs at most once. */
    TickTimeout(EventExecutor thread, Duration limit, Runnable onTick, Runnable onEnd) {
        long nanos = limit.toNanos() / TICKS;
        ticking = nanos <= 0
                ? null
                : thread.scheduleWithFixedDelay(() -> tick(onTick, onEnd), nanos, nanos, TimeUnit.NANOSECONDS);
    }

    private void tick(Runnable onTick, Runnable onEnd) {
        if (--left > 0) {
            try {
                onTick.run();
            } catch (OutOfMemoryError e) {
                // Throwing would end the ticks for good, and the next may find room.
            }
        } else {
            cancel();
            onEnd.run();
        }
    }

    /** Starts the limit again, from the next tick. */
    void restart() {
        left = TICKS + 1;
    }

    void cancel() {
        if (ticking != null) {
            ticking.cancel(false);
        }
    }

    static String describe(Duration limit) {
        return limit.toMillisPart() == 0 ? limit.toSeconds() + " s" : limit.toMillis() + " ms";
    }
}
