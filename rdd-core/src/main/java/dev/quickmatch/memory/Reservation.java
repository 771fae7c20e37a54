package dev.quickmatch.memory;

/** One structure's part of the budget. Used on one task's thread. */
public final class Reservation implements AutoCloseable {
    private final MemoryBudget budget;
    private final long limit;
    private final long overdraftBytes;
    private final int dataset;
    private long bytes;
    private boolean refusedEarly;

    Reservation(MemoryBudget budget, long limit, long overdraftBytes, int dataset) {
        this.overdraftBytes = overdraftBytes;
        this.budget = budget;
        this.limit = limit;
        this.dataset = dataset;
    }

    /** Makes the reservation this large. Returns false if it cannot; the caller must then spill, or stop growing. */
    public boolean tryResize(long wanted) {
        if (wanted <= bytes) {
            budget.release(bytes - wanted);
        } else if (wanted > limit || !budget.tryAcquire(wanted - bytes, overdraftBytes, dataset)) {
            refusedEarly |= wanted <= limit;
            return false;
        }
        bytes = wanted;
        return true;
    }

    /** Whether it was ever refused below its own limit, because of what others held. */
    boolean wasRefusedEarly() {
        return refusedEarly;
    }

    /** Hands the bytes to a holder that outlives the task, which must release them to the budget itself. */
    public long handOver() {
        long held = bytes;
        bytes = 0;
        return held;
    }

    @Override
    public void close() {
        budget.release(handOver());
    }
}
