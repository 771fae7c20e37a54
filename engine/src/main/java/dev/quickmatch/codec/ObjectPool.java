package dev.quickmatch.codec;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Idle serialisers. One is taken out while in use, since a class's own serial form may come back for another. One that
 * threw is not given back. Safe for any thread.
 *
 * <p>A thread-local variable would keep each serialiser, and its class loader, for as long as the thread lives.
 */
final class ObjectPool<T> {
    private static final int ROWS = 32;

    /** A cache line, so that threads in different rows do not slow each other. */
    private static final int ROW_SLOTS = 16;

    private final Supplier<T> factory;
    private final AtomicReferenceArray<@Nullable T> slots = new AtomicReferenceArray<>(ROWS * ROW_SLOTS);

    ObjectPool(Supplier<T> factory) {
        this.factory = factory;
    }

    T borrow() {
        int row = rowOfThisThread();
        for (int slot = row; slot < row + ROW_SLOTS; slot++) {
            T idle = slots.get(slot);
            if (idle != null && slots.compareAndSet(slot, idle, null)) {
                return idle;
            }
        }
        return factory.get();
    }

    void giveBack(T idle) {
        int row = rowOfThisThread();
        for (int slot = row; slot < row + ROW_SLOTS; slot++) {
            if (slots.compareAndSet(slot, null, idle)) {
                return;
            }
        }
    }

    private static int rowOfThisThread() {
        return System.identityHashCode(Thread.currentThread()) % ROWS * ROW_SLOTS;
    }
}
