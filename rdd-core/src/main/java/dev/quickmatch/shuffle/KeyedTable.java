package dev.quickmatch.shuffle;

import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.Scales;
import dev.quickmatch.memory.SizeEstimator;

/**
 * Keys with values in memory, taken in a batch at a time, and the watch on how much of the budget they use. Their size
 * is the greater of two figures: a sample's, and what a subclass has weighed on the way in. Both follow from the pairs
 * alone, so a rerun finds the table full at the same pair.
 */
public abstract class KeyedTable implements AutoCloseable {
    /** A smaller table is in the processor's cache anyway. */
    static final int PREFETCH_FROM_KEYS = 8192;

    private static final int FIRST_CHECK = 16;
    private static final int MOST_UNCHECKED = 4096;
    private static final int LEAST_UNCHECKED_BYTES = 16 * 1024;

    /** Keeps every array's length, doubled, within an int. */
    private static final int MAX_ROWS = 1 << 28;

    protected final PairBatch batch;
    protected KeyIndex keys = new KeyIndex();
    protected Column values;
    final int[] likely = new int[PairBatch.CAPACITY];
    final boolean fastPaths;
    final Scales scales = new Scales();

    /** What the keys and values take at least, as far as the subclass has weighed them. */
    long weighedBytes;

    private final Runnable checkpoint;
    private final Reservation reservation;
    private long records;
    private long nextCheck = FIRST_CHECK;
    private long nextCheckBytes = LEAST_UNCHECKED_BYTES;

    KeyedTable(Workspace workspace, Reservation reservation) {
        this.fastPaths = workspace.fastPaths();
        this.checkpoint = workspace.checkpoint();
        this.reservation = reservation;
        this.batch = new PairBatch(fastPaths);
        this.values = new Column(fastPaths);
    }

    /** Does not count the pairs that wait in the batch. */
    public final int keyCount() {
        return keys.size();
    }

    /** Puts each pair of the batch into the table. */
    protected abstract void absorbBatch();

    /** Brings into the cache what {@link #absorbBatch} will need beside the keys. */
    void prefetchValues() {}

    /** What a subclass holds beside the keys and values. */
    long extraBytes() {
        return 0;
    }

    /** Whether batches pay. */
    final boolean isLarge() {
        return fastPaths && keys.size() >= PREFETCH_FROM_KEYS;
    }

    /** Empties the batch into the table. Returns false if the table has outgrown its memory. */
    final boolean absorb() {
        emptyBatch();
        return fits();
    }

    final void emptyBatch() {
        if (batch.size() > 1 && isLarge()) {
            keys.prefetch(batch, likely);
            prefetchValues();
        }
        absorbBatch();
        records += batch.size();
        batch.clear();
    }

    /** Measures after every eighth of growth, and reserves for the next eighth. */
    final boolean fits() {
        if (records < nextCheck && !hasGainedWeight()) {
            return true;
        }
        checkpoint.run();
        long bytes = wantedBytes();
        nextCheck = records + Math.max(FIRST_CHECK, Math.min(MOST_UNCHECKED, records / 8));
        nextCheckBytes = weighedBytes + Math.max(LEAST_UNCHECKED_BYTES, bytes / 9);
        return reservation.tryResize(bytes);
    }

    final boolean hasGainedWeight() {
        return weighedBytes >= nextCheckBytes;
    }

    /** Whether it is full by its own limit, whatever others hold, and whenever it was last measured. */
    final boolean exceedsLimit() {
        return !reservation.isWithinLimit(wantedBytes());
    }

    /** Says that it was found full, and that its keys will therefore come out in another order. */
    final void noteSplit() {
        reservation.noteReordering();
    }

    private long wantedBytes() {
        SizeEstimator estimator = new SizeEstimator();
        long sampled = keys.estimateBytes(estimator) + values.estimateBytes(estimator);
        long bytes = Math.max(sampled, weighedBytes) + extraBytes();
        return values.size() < MAX_ROWS ? bytes + bytes / 8 : Long.MAX_VALUE;
    }

    /** Empties the table, which can then be filled again. */
    @Override
    public void close() {
        keys = new KeyIndex();
        values = new Column(fastPaths);
        records = 0;
        weighedBytes = 0;
        nextCheckBytes = LEAST_UNCHECKED_BYTES;
        nextCheck = FIRST_CHECK;
        reservation.close();
    }
}
