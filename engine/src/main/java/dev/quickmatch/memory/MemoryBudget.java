package dev.quickmatch.memory;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The bytes that one executor's tasks, shuffle outputs and cache share. Safe for any thread.
 *
 * <p>When it runs out, memory is reclaimed from broadcast pieces, then from map outputs, then from the least recently
 * used cached partitions. If that is not enough, tables may overdraw it by three eighths, since a refusal would change
 * the order of their keys. A structure may also borrow free memory beyond its own limit, but a join's table does not.
 */
public final class MemoryBudget {
    /** The owner of memory that is not a cached RDD's. */
    public static final int NO_RDD = -1;

    private static final int STRUCTURES_PER_SLOT = 4;

    /** Holds memory that it can give up on demand. */
    public interface Reclaimable {
        /** Releases something that is not {@code sparedRdd}'s; returns false if it has nothing left. */
        boolean releaseSome(int sparedRdd);
    }

    private final long totalBytes;
    private final long structureLimit;
    private final AtomicLong usedBytes = new AtomicLong();
    private final AtomicInteger borrowers = new AtomicInteger();
    private final List<Reclaimable> reclaimables = new CopyOnWriteArrayList<>();

    public MemoryBudget(long totalBytes, int slots) {
        this.totalBytes = totalBytes;
        this.structureLimit = totalBytes / ((long) slots * STRUCTURES_PER_SLOT);
    }

    /** Adds a holder to reclaim from. Holders are asked in the order in which they were added. */
    public void reclaimFrom(Reclaimable holder) {
        reclaimables.add(holder);
    }

    /**
     * The memory that one table or buffer can count on. It is fixed, and not a share of what is free, so that a rerun
     * finds the same tables over the limit, and gives their keys in the same order. Less is granted only when the
     * overdraft is used up too.
     */
    public long structureLimit() {
        return structureLimit;
    }

    public long totalBytes() {
        return totalBytes;
    }

    public long usedBytes() {
        return usedBytes.get();
    }

    /** Counts a task that has, or no longer has, structures that may pass their limits. */
    void countBorrower(int change) {
        borrowers.addAndGet(change);
    }

    /** How far one task's structures together may pass their limits. Half the budget is left for those limits. */
    long loanLimit() {
        return totalBytes / 2 / Math.max(1, borrowers.get());
    }

    /** What a buffer of some size may overdraw when nothing is left to reclaim: enough to spill in useful pieces. */
    long bufferOverdraft(long bufferBytes) {
        return bufferBytes <= structureLimit / 8 ? totalBytes / STRUCTURES_PER_SLOT / 2 : 0;
    }

    /** What tables may overdraw: one full table for each slot, beyond what buffers have overdrawn. */
    long tableOverdraft() {
        return bufferOverdraft(0) + totalBytes / STRUCTURES_PER_SLOT;
    }

    /** Takes bytes, reclaiming if it must. The caller must hold no lock that a {@link Reclaimable} takes. */
    boolean tryAcquire(long bytes, long overdraftBytes, int sparedRdd) {
        while (!tryTake(bytes, totalBytes)) {
            if (reclaimables.stream().noneMatch(holder -> holder.releaseSome(sparedRdd))) {
                return tryTake(bytes, totalBytes + overdraftBytes);
            }
        }
        return true;
    }

    /** Takes bytes for something that outlives tasks, if they are free or can be reclaimed. */
    public boolean tryReclaim(long bytes) {
        return tryAcquire(bytes, 0, NO_RDD);
    }

    /** Takes bytes only if they are free. */
    public boolean tryTakeSpare(long bytes) {
        return tryTake(bytes, totalBytes);
    }

    private boolean tryTake(long bytes, long ceiling) {
        return usedBytes.getAndUpdate(used -> used + bytes <= ceiling ? used + bytes : used) + bytes <= ceiling;
    }

    public void release(long bytes) {
        usedBytes.addAndGet(-bytes);
    }
}
