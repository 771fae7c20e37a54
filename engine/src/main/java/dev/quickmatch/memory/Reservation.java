package dev.quickmatch.memory;

/** One structure's part of the budget. It can be used again after it is closed. Used on one thread. */
public final class Reservation implements AutoCloseable {
    enum Kind {
        BUFFER,
        TABLE,
        UNLIMITED
    }

    private final TaskResources task;
    private final MemoryBudget budget;
    private final Kind kind;
    private final long limit;
    private final int rdd;
    private boolean mayBorrow;
    private long bytes;
    private boolean refusedEarly;

    Reservation(TaskResources task, MemoryBudget budget, Kind kind, int rdd) {
        this.task = task;
        this.budget = budget;
        this.kind = kind;
        this.limit = kind == Kind.UNLIMITED ? budget.totalBytes() : budget.structureLimit();
        this.rdd = rdd;
    }

    /**
     * Lets the reservation grow past its limit while memory is free. Only for a structure whose output is the same
     * wherever it spills.
     */
    public Reservation borrowing() {
        mayBorrow = true;
        task.startBorrowing();
        return this;
    }

    /** Makes the reservation this large. Returns false if it cannot; the caller must then spill, or stop growing. */
    public boolean tryResize(long wanted) {
        if (wanted <= bytes) {
            budget.release(bytes - wanted);
        } else if (!(isWithinLimit(wanted) ? tryGrow(wanted) : tryBorrow(wanted))) {
            refusedEarly = isWithinLimit(wanted);
            return false;
        } else if (bytes == 0) {
            task.closeAtEnd(this);
        }
        refusedEarly = false;
        setBytes(wanted);
        return true;
    }

    /** Gives back what it has beyond this size. */
    public void shrinkTo(long most) {
        tryResize(Math.min(bytes, most));
    }

    /** Whether the size would be granted without borrowing, if nothing else held memory. */
    public boolean isWithinLimit(long wanted) {
        return wanted <= limit;
    }

    /**
     * Call it when the last refusal has changed the order of the task's records. If that refusal came below the limit,
     * a rerun may not repeat the order.
     */
    public void noteReordering() {
        if (refusedEarly) {
            task.markOrderUnrepeatable();
        }
    }

    private boolean tryGrow(long wanted) {
        long overdraft = switch (kind) {
            case BUFFER -> budget.bufferOverdraft(wanted);
            case TABLE -> budget.tableOverdraft();
            case UNLIMITED -> 0;
        };
        while (!budget.tryAcquire(wanted - bytes, overdraft, rdd)) {
            if (kind != Kind.TABLE || !task.spillSome()) {
                return false;
            }
        }
        return true;
    }

    private boolean tryBorrow(long wanted) {
        return mayBorrow && task.mayBorrow(wanted - Math.max(limit, bytes)) && budget.tryTakeSpare(wanted - bytes);
    }

    private void setBytes(long size) {
        if (size > limit || bytes > limit) {
            task.noteBorrowed(Math.max(limit, size) - Math.max(limit, bytes));
        }
        bytes = size;
    }

    /** Hands the bytes to a holder that outlives the task, which must release them to the budget itself. */
    public long handOver() {
        long held = bytes;
        setBytes(0);
        task.forget(this);
        return held;
    }

    @Override
    public void close() {
        budget.release(handOver());
    }
}
