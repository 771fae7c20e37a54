package dev.quickmatch.memory;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The memory and the open things of one task, all given back when it ends, however it ends. Safe for any thread, since
 * a task may have another thread pull its input.
 */
public final class TaskResources implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TaskResources.class);

    /** A resource whose memory can go to disk without a change to any order. */
    public interface Spillable extends AutoCloseable {
        /** Called on the thread that opened it, when a table needs its memory. Returns whether it gave up memory. */
        boolean trySpill();
    }

    private record Held(AutoCloseable resource, long number, Thread opener) {}

    private final MemoryBudget budget;
    private final IdentityHashMap<AutoCloseable, Held> held = new IdentityHashMap<>(4);
    private long opened;
    private long spilledBytes;
    private boolean borrows;
    private long borrowedBytes;
    private volatile boolean orderUnrepeatable;
    private volatile @Nullable UncheckedIOException diskFailure;

    public TaskResources(MemoryBudget budget) {
        this.budget = budget;
    }

    /** An empty reservation for a buffer, which may grow to {@link MemoryBudget#structureLimit}. */
    public Reservation reserveBuffer() {
        return new Reservation(this, budget, Reservation.Kind.BUFFER, MemoryBudget.NO_RDD);
    }

    /**
     * An empty reservation for a table, with the same limit. A refusal would change the order of the table's output, so
     * it may overdraw the budget, and then makes this task's {@link Spillable}s spill.
     */
    public Reservation reserveTable() {
        return new Reservation(this, budget, Reservation.Kind.TABLE, MemoryBudget.NO_RDD);
    }

    /** An empty reservation that may grow to the whole budget, and that never evicts {@code sparedRdd}. */
    public Reservation reserveUnlimited(int sparedRdd) {
        return new Reservation(this, budget, Reservation.Kind.UNLIMITED, sparedRdd);
    }

    /**
     * Whether a table had to split before its limit, so that a rerun may give its records in another order. It can
     * still be asked after {@link #close}.
     */
    public boolean isOrderUnrepeatable() {
        return orderUnrepeatable;
    }

    public synchronized void noteSpill(long bytes) {
        spilledBytes += bytes;
    }

    /** What buffers have moved to disk, before compression. */
    public synchronized long spilledBytes() {
        return spilledBytes;
    }

    /** Notes that records were lost on their way to or from the disk, and returns the exception to throw. */
    public UncheckedIOException diskFailed(IOException cause) {
        UncheckedIOException failure = new UncheckedIOException(cause.getMessage(), cause);
        diskFailure = failure;
        return failure;
    }

    /** Throws if {@link #diskFailed} was called. The user's code may have swallowed that exception. */
    public void checkNothingLost() {
        UncheckedIOException failure = diskFailure;
        if (failure != null) {
            throw failure;
        }
    }

    /** The resource must bear being closed twice. Whoever closes it sooner should {@link #forget} it. */
    public synchronized <T extends AutoCloseable> T closeAtEnd(T resource) {
        held.putIfAbsent(resource, new Held(resource, opened++, Thread.currentThread()));
        return resource;
    }

    /** Lets go of a resource that is closed, or that has another owner now. */
    public synchronized void forget(AutoCloseable resource) {
        held.remove(resource);
    }

    /** How many resources would be closed if the task ended now. */
    public synchronized int openCount() {
        return held.size();
    }

    @Override
    public void close() {
        stopBorrowing();
        for (Held next : newestFirst()) {
            forget(next.resource());
            try {
                next.resource().close();
            } catch (Throwable e) {
                // Even an Error, as Hadoop throws for a full disk, must neither hide the task's outcome nor leak the
                // rest.
                LOG.warn("Could not close {} at the end of a task", next.resource(), e);
            }
        }
    }

    /** Says that a rerun may give the records in another order. */
    public void markOrderUnrepeatable() {
        orderUnrepeatable = true;
    }

    synchronized void startBorrowing() {
        if (!borrows) {
            borrows = true;
            budget.countBorrower(1);
        }
    }

    synchronized boolean mayBorrow(long moreBytes) {
        return moreBytes <= budget.loanLimit() - borrowedBytes;
    }

    synchronized void noteBorrowed(long moreBytes) {
        borrowedBytes += moreBytes;
    }

    private synchronized void stopBorrowing() {
        if (borrows) {
            borrows = false;
            budget.countBorrower(-1);
        }
    }

    boolean spillSome() {
        return newestFirst().stream()
                .filter(next -> next.opener().equals(Thread.currentThread()))
                .anyMatch(next -> next.resource() instanceof Spillable holder && holder.trySpill());
    }

    private synchronized List<Held> newestFirst() {
        return held.isEmpty()
                ? List.of()
                : held.values().stream()
                        .sorted(Comparator.comparingLong(Held::number).reversed())
                        .toList();
    }
}
