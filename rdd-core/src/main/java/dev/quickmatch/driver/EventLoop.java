package dev.quickmatch.driver;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Runs events one at a time, in order, on whichever thread finds it idle.
 *
 * <p>A thread of its own would cost two wake-ups for every task, which is more than a small task takes. This way a
 * task's thread reports its end and leaves with its next task, without ever sleeping. Events must not block.
 */
final class EventLoop {
    private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
    private final AtomicInteger signals = new AtomicInteger();
    private final Runnable afterBatch;
    private final Consumer<Throwable> onBug;

    /** {@code afterBatch} runs whenever no event is left. Both run as events do. */
    EventLoop(Runnable afterBatch, Consumer<Throwable> onBug) {
        this.afterBatch = afterBatch;
        this.onBug = onBug;
    }

    void post(Runnable event) {
        events.add(event);
        if (signals.getAndIncrement() > 0) {
            return;
        }
        for (int seen = 1; seen > 0; seen = signals.addAndGet(-seen)) {
            for (Runnable next = events.poll(); next != null; next = events.poll()) {
                guarded(next);
            }
            guarded(afterBatch);
        }
    }

    /** Leaves the event for the next {@link #post}. For callers that hold a lock. */
    void postLazily(Runnable event) {
        events.add(event);
    }

    private void guarded(Runnable event) {
        try {
            event.run();
        } catch (RuntimeException | Error e) {
            onBug.accept(e);
        }
    }
}
