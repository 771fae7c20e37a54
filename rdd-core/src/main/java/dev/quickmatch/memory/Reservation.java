package dev.quickmatch.memory;

/** One structure's part of the budget. It can be used again after it is closed. Used on one thread. */
public final class Reservation implements AutoCloseable {
    enum Kind {
        BUFFER,
        SORT,
        TABLE,
        UNLIMITED
    }

    /** Leaves one limit of its core's share to the task's other structures. */
    private static final int LIMITS_PER_SORT = 3;

    private final TaskResources task;
    private final MemoryBudget budget;
    private final Kind kind;
    private final long limit;
    private final int dataset;
    private long bytes;
    private boolean refusedEarly;

    Reservation(TaskResources task, MemoryBudget budget, Kind kind, int dataset) {
        this.task = task;
        this.budget = budget;
        this.kind = kind;
        this.limit = kind == Kind.UNLIMITED ? budget.totalBytes() : budget.structureLimit();
        this.dataset = dataset;
    }

    /** Makes the reservation this large. Returns false if it cannot; the caller must then spill, or stop growing. */
    public boolean tryResize(long wanted) {
        if (wanted <= bytes) {
            budget.release(bytes - wanted);
        } else if (!(isWithinLimit(wanted) ? tryGrow(wanted) : tryExceedLimit(wanted))) {
            refusedEarly = isWithinLimit(wanted);
            return false;
        } else if (bytes == 0) {
            task.closeAtEnd(this);
        }
        refusedEarly = false;
        bytes = wanted;
        return true;
    }

    /** Whether the size would be granted if nothing else held memory. */
    public boolean isWithinLimit(long wanted) {
        return wanted <= limit;
    }

    /** Says that the last refusal has changed the order of the task's records. */
    public void noteReordering() {
        if (refusedEarly) {
            task.disturbOrder();
        }
    }

    private boolean tryGrow(long wanted) {
        long overdraft = switch (kind) {
            case BUFFER, SORT -> budget.bufferOverdraft(wanted);
            case TABLE -> budget.tableOverdraft();
            case UNLIMITED -> 0;
        };
        while (!budget.tryAcquire(wanted - bytes, overdraft, dataset)) {
            if (kind != Kind.TABLE || !task.spillSome()) {
                return false;
            }
        }
        return true;
    }

    private boolean tryExceedLimit(long wanted) {
        return kind == Kind.SORT && wanted <= LIMITS_PER_SORT * limit && budget.tryTakeSpare(wanted - bytes);
    }

    /** Hands the bytes to a holder that outlives the task, which must release them to the budget itself. */
    public long handOver() {
        long held = bytes;
        bytes = 0;
        task.forget(this);
        return held;
    }

    @Override
    public void close() {
        budget.release(handOver());
    }
}
