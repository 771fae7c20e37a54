package dev.quickmatch.shuffle;

import static java.lang.invoke.MethodType.methodType;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.memory.RecordSizer;
import dev.quickmatch.memory.Reservation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A hash table that takes pairs a batch at a time, and reserves its size from the budget. The size follows from the
 * pairs alone, so a rerun finds the table over its limit at the same pair.
 */
public abstract class KeyedTable implements AutoCloseable {
    /** A smaller table is in the processor's cache anyway. */
    static final int PREFETCH_FROM_KEYS = 8192;

    private static final int FIRST_CHECK = 16;
    private static final int MAX_UNCHECKED = 4096;
    private static final int MIN_UNCHECKED_BYTES = 16 * 1024;

    /** How many times it gives memory back while it is drained. */
    private static final int RELEASES = 16;

    /** Keeps every array's length, doubled, within an int. */
    private static final int MAX_ROWS = 1 << 28;

    private static final MethodHandle MOVE_BATCH = findMoveBatch();

    /**
     * The JIT does not inline through a handle in an instance field. It would otherwise compile the whole table into
     * each operator that leads to it, and again after each rare branch, which can double a job's first run.
     */
    private final MethodHandle moveBatch = MOVE_BATCH;

    protected final PairBatch batch;
    protected KeyIndex keys = new KeyIndex();
    protected ValueColumn values;

    final int[] likely = new int[PairBatch.CAPACITY];
    final boolean fastPaths;

    /** Weighs the keys and values that the table keeps. */
    RecordSizer sizer = new RecordSizer();

    /** What the values take, as far as the subclass has weighed them on their way in. */
    long weighedBytes;

    long records;

    /** The count of records at which it is measured next, unless it gains weight sooner. */
    long nextCheck = FIRST_CHECK;

    private final Runnable killCheck;
    private final Reservation reservation;
    private long keyBytes;
    private long nextCheckBytes = MIN_UNCHECKED_BYTES;
    private boolean passedLimit;

    KeyedTable(Workspace workspace, Reservation reservation) {
        this.fastPaths = workspace.fastPaths();
        this.killCheck = workspace.killCheck();
        this.reservation = reservation;
        this.batch = new PairBatch(fastPaths);
        this.values = new ValueColumn(fastPaths);
    }

    private static MethodHandle findMoveBatch() {
        try {
            return MethodHandles.lookup().findVirtual(KeyedTable.class, "moveBatchToTable", methodType(void.class));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Does not count the pairs that wait in the batch. */
    public final int keyCount() {
        return keys.size();
    }

    /** Puts each pair of the batch into the table. */
    protected abstract void absorbBatch();

    /** A key with what the table has for it, which the table then lets go of. */
    abstract Object take(int key);

    /** Brings into the cache the values that {@link #take} will need for some keys. */
    abstract void prefetchValuesOf(int[] numbers, int count);

    /** Brings into the cache what {@link #absorbBatch} will need beside the keys. */
    void prefetchValues() {}

    /** Called when the keys from this number on are new. */
    void keysAdded(int first) {
        keyBytes += keys.weighFrom(first, sizer);
    }

    long valueBytes() {
        return weighedBytes;
    }

    long arrayBytes() {
        return keys.arrayBytes() + values.arrayBytes();
    }

    /** Whether the table is large enough for batches and prefetching to pay. */
    final boolean isLarge() {
        return fastPaths && keys.size() >= PREFETCH_FROM_KEYS;
    }

    /** Empties the batch into the table. Returns false if the table has outgrown its memory. */
    final boolean absorb() {
        emptyBatch();
        return fits();
    }

    final void emptyBatch() {
        try {
            moveBatch.invokeExact(this);
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    final void moveBatchToTable() {
        if (batch.size() > 1 && isLarge()) {
            keys.prefetch(batch, likely);
            prefetchValues();
        }
        int known = keys.size();
        absorbBatch();
        if (keys.size() > known) {
            keysAdded(known);
        }
        records += batch.size();
        batch.clear();
    }

    /** Measures after every eighth of growth, and reserves for the next eighth. */
    final boolean fits() {
        if (records < nextCheck && !hasGainedWeight()) {
            return true;
        }
        killCheck.run();
        long bytes = measure();
        nextCheck = records + Math.max(FIRST_CHECK, Math.min(MAX_UNCHECKED, records / 8));
        nextCheckBytes = keyBytes + weighedBytes + Math.max(MIN_UNCHECKED_BYTES, bytes / 9);
        return reservation.tryResize(bytes);
    }

    final boolean hasGainedWeight() {
        return keyBytes + weighedBytes >= nextCheckBytes;
    }

    /** The bytes that the table needs of the budget, with room for its arrays to double. */
    final long measure() {
        long bytes = 2 * arrayBytes() + keyBytes + valueBytes();
        long wanted = values.size() < MAX_ROWS ? bytes + bytes / 8 : Long.MAX_VALUE;
        passedLimit |= !reservation.isWithinLimit(wanted);
        return wanted;
    }

    /** Whether it was ever measured above its own limit, which does not depend on what others hold. */
    final boolean hasPassedLimit() {
        return passedLimit;
    }

    /** Whether a better estimate might pass the limit for the first time. */
    final boolean isNearLimit(long bytes) {
        return !passedLimit && !reservation.isWithinLimit(2 * bytes);
    }

    /** Call it when the table is split because it is full, which changes the order of its keys. */
    final void noteSplit() {
        reservation.noteReordering();
    }

    /**
     * Takes each key in turn. The values' memory is given back on the way, for what the task makes of them, and the
     * table is empty at the end.
     *
     * @param order the keys' numbers; null for the order of their first appearance
     */
    final Iterator<@Nullable Object> drain(int @Nullable [] order) {
        int count = keys.size();
        long fixedBytes = arrayBytes() + keyBytes + (order == null ? 0 : (long) Integer.BYTES * count);
        long valueBytes = valueBytes();
        return new Iterator<>() {
            private int next;
            private int nextRelease;

            @Override
            public boolean hasNext() {
                if (next == count) {
                    next++;
                    close();
                }
                return next < count;
            }

            @Override
            public Object next() {
                if (next >= count) {
                    throw new NoSuchElementException();
                }
                if (next == nextRelease) {
                    reservation.shrinkTo(fixedBytes + (long) ((double) valueBytes * (count - next) / count));
                    nextRelease += 1 + count / RELEASES;
                }
                if (next % likely.length == 0 && isLarge()) {
                    prefetchNext(Math.min(likely.length, count - next));
                }
                return take(numberAt(next++));
            }

            private int numberAt(int place) {
                return order == null ? place : order[place];
            }

            private void prefetchNext(int ahead) {
                for (int i = 0; i < ahead; i++) {
                    likely[i] = numberAt(next + i);
                }
                keys.prefetchKeys(likely, ahead);
                prefetchValuesOf(likely, ahead);
            }
        };
    }

    /** Empties the table, which can then be filled again. */
    @Override
    public void close() {
        keys = new KeyIndex();
        values = new ValueColumn(fastPaths);
        sizer = new RecordSizer();
        records = 0;
        keyBytes = 0;
        weighedBytes = 0;
        passedLimit = false;
        nextCheckBytes = MIN_UNCHECKED_BYTES;
        nextCheck = FIRST_CHECK;
        reservation.close();
    }
}
