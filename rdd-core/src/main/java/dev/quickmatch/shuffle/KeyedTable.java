package dev.quickmatch.shuffle;

import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.SizeEstimator;

/** Keys with values in memory, taken in a batch at a time, and the watch on how much of the budget they use. */
public abstract class KeyedTable implements AutoCloseable {
    /** A smaller table is in the processor's cache anyway. */
    static final int PREFETCH_FROM_KEYS = 8192;

    private static final int FIRST_CHECK = 16;
    private static final int MOST_UNCHECKED = 4096;

    /** Keeps every array's length, doubled, within an int. */
    private static final int MAX_ROWS = 1 << 28;

    protected final PairBatch batch;
    protected KeyIndex keys = new KeyIndex();
    protected Column values;
    final int[] likely = new int[PairBatch.CAPACITY];
    final boolean fastPaths;
    private final Runnable checkpoint;
    private final Reservation reservation;
    private long records;
    private long nextCheck = FIRST_CHECK;

    KeyedTable(Workspace workspace) {
        this.fastPaths = workspace.fastPaths();
        this.checkpoint = workspace.checkpoint();
        this.reservation = workspace.resources().reserveTable();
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

    /** Whether pairs of any size may wait in a batch: the table is large, so its pairs are not. */
    final boolean isLarge() {
        return fastPaths && keys.size() >= PREFETCH_FROM_KEYS;
    }

    /** Empties the batch into the table. Returns false if the table has outgrown its memory. */
    final boolean absorb() {
        if (batch.size() > 1 && isLarge()) {
            keys.prefetch(batch, likely);
            prefetchValues();
        }
        absorbBatch();
        records += batch.size();
        batch.clear();
        return records < nextCheck || measure();
    }

    /** Measures after every eighth of growth, and reserves for the next eighth. */
    private boolean measure() {
        checkpoint.run();
        nextCheck = records + Math.max(FIRST_CHECK, Math.min(MOST_UNCHECKED, records / 8));
        SizeEstimator estimator = new SizeEstimator();
        long bytes = keys.estimateBytes(estimator) + values.estimateBytes(estimator) + extraBytes();
        return values.size() < MAX_ROWS && reservation.tryResize(bytes + bytes / 8);
    }

    /** Empties the table, which can then be filled again. */
    @Override
    public void close() {
        keys = new KeyIndex();
        values = new Column(fastPaths);
        records = 0;
        nextCheck = FIRST_CHECK;
        reservation.close();
    }
}
