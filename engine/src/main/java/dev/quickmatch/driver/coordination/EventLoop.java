package dev.quickmatch.driver.coordination;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.HeapReserve;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs events one at a time, in order, on whichever thread finds it idle.
 *
 * <p>A thread of its own would cost two wake-ups for every task, which is more than a small task takes. This way a
 * task's thread reports its end and leaves with its next task, without ever sleeping. Events must not block, and must
 * not run the program's code.
 *
 * <p>The program can still leave an event without heap, or without stack. Then a standby thread takes the loop over,
 * has the state repaired, and runs that event again.
 */
final class EventLoop {
    /**
     * How often the standby thread looks for work unasked, since a thread that has no stack left may fail to wake it.
     */
    private static final long STANDBY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
    private final AtomicInteger signals = new AtomicInteger();
    private final Runnable afterBatch;
    private final Consumer<Throwable> onBug;
    private final Consumer<VirtualMachineError> repair;
    private final Thread standby = new DaemonThreads("standby").newThread(this::standBy);

    /** Set while the loop waits for the standby thread. */
    private volatile @Nullable VirtualMachineError stall;

    private volatile boolean closed;

    /**
     * {@code afterBatch} runs whenever no event is left. All three run as events do, and {@code repair} may be
     * repeated.
     */
    EventLoop(Runnable afterBatch, Consumer<Throwable> onBug, Consumer<VirtualMachineError> repair) {
        this.afterBatch = afterBatch;
        this.onBug = onBug;
        this.repair = repair;
        standby.start();
    }

    void post(Runnable event) {
        events.add(event);
        if (signals.getAndIncrement() == 0) {
            try {
                drain();
            } catch (VirtualMachineError e) {
                stall = e;
                LockSupport.unpark(standby);
            }
        }
    }

    /** Leaves the event for the next {@link #post}. For callers that hold a lock. */
    void postLazily(Runnable event) {
        events.add(event);
    }

    /** Ends the standby thread. Later events still run. */
    void close() {
        closed = true;
        LockSupport.unpark(standby);
    }

    private void drain() {
        for (int seen = signals.get(); seen > 0; seen = signals.addAndGet(-seen)) {
            for (Runnable next = events.peek(); next != null; next = events.peek()) {
                guarded(next);
                events.poll();
            }
            guarded(afterBatch);
        }
    }

    private void guarded(Runnable event) {
        try {
            event.run();
        } catch (VirtualMachineError e) {
            throw e;
        } catch (RuntimeException | Error e) {
            onBug.accept(e);
        }
    }

    private void standBy() {
        Runnable resume = this::resume;
        while (!closed) {
            HeapReserve.retry(resume);
            LockSupport.parkNanos(STANDBY_NANOS);
        }
    }

    private void resume() {
        VirtualMachineError error = stall;
        if (error == null) {
            return;
        }
        stall = null;
        try {
            guarded(() -> repair.accept(error));
            drain();
        } catch (OutOfMemoryError e) {
            stall = e;
            throw e;
        } catch (VirtualMachineError e) {
            // The JDK wraps it if it was linking a lambda.
            if (e.getCause() instanceof OutOfMemoryError cause) {
                stall = cause;
                throw cause;
            }
            // This thread's stack is empty, so the event is at fault.
            events.poll();
            onBug.accept(e);
            drain();
        }
    }
}
