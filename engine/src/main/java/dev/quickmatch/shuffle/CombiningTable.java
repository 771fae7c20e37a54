package dev.quickmatch.shuffle;

import dev.quickmatch.memory.Immutability;
import dev.quickmatch.memory.QuickSizeEstimate;
import dev.quickmatch.memory.RecordSizer;
import dev.quickmatch.memory.Reservation;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One combined value for each key. A subclass brings the user's functions. The values' size is the greater of two
 * figures: their first weight plus their {@link CombinerGrowth}, and the estimate of a {@link ValueSample}.
 */
public abstract class CombiningTable extends KeyedTable {
    /**
     * The records between two measured merges while the values are unboxed. Numbers do not grow, but they may turn into
     * objects.
     */
    private static final int GAP_WHILE_UNBOXED = 4096;

    private final boolean stableValues;
    private RecordSizer inputSizer = new RecordSizer();
    private CombinerGrowth growth = new CombinerGrowth();
    private ValueSample sample = new ValueSample();
    private long grownBytes;
    private long inputBytes;
    private int untilWatched = 1;

    /** The value whose merge is being watched, which need not be weighed again. */
    private @Nullable Object watched;

    private long watchedBytes;

    /** {@code stableValues} says that no value is an object that the program reuses for the next. */
    protected CombiningTable(Workspace workspace, Reservation reservation, boolean stableValues) {
        super(workspace, reservation);
        this.stableValues = stableValues;
    }

    /** Combines the value with its key's, now or with a later pair. Returns false if the table is full. */
    public final boolean add(@Nullable Object key, @Nullable Object value) {
        batch.add(key, value);
        long bytes = Pairs.isSmallScalar(value) ? RecordSizer.NUMBER_BYTES : inputSizer.weigh(value);
        inputBytes += bytes;
        if (batch.isLastLarge(bytes >= RecordSizer.LARGE_BYTES)) {
            // A large value may replace a small one, which only the sample would notice, so it brings the next check
            // forward.
            nextCheck -= bytes / RecordSizer.LARGE_BYTES;
            return absorbWatching(bytes, 1);
        } else if (--untilWatched == 0) {
            return absorbSampled(bytes);
        }
        return (batch.size() < PairBatch.CAPACITY && mayWait(value)) || absorb();
    }

    private boolean absorbSampled(long bytes) {
        if (values.size() > 0 && !values.holdsObjects()) {
            untilWatched = GAP_WHILE_UNBOXED;
            return absorb();
        }
        int standsFor = growth.gap();
        untilWatched = growth.nextGap();
        return absorbWatching(bytes, standsFor);
    }

    /** Empties the batch, and notes what its last pair, of so many bytes, does to its key's value. */
    private boolean absorbWatching(long bytes, int standsFor) {
        batch.setLastAside();
        emptyBatch();
        batch.putBack();
        int row = keys.find(batch, 0);
        QuickSizeEstimate before = row < 0 ? null : new QuickSizeEstimate(values.get(row), null);
        watched = batch.value(0);
        watchedBytes = bytes;
        emptyBatch();
        watched = null;
        if (before != null) {
            growth.note(before, new QuickSizeEstimate(values.get(row), before), bytes, standsFor);
            weighedBytes -= grownBytes;
            grownBytes = growth.bytes(keys.size());
            weighedBytes += grownBytes;
        }
        return fits();
    }

    @Override
    final void keysAdded(int first) {
        super.keysAdded(first);
        for (int row = first; values.holdsObjects() && row < values.size(); row++) {
            Object value = values.get(row);
            weighedBytes += value != null && value == watched ? watchedBytes : sizer.weigh(value);
        }
    }

    @Override
    final long valueBytes() {
        return Math.max(weighedBytes, sample.bytes(values, records));
    }

    /** Measures the table now, with a new sample of its values if it is near its limit. */
    final void measureAfresh() {
        emptyBatch();
        if (isNearLimit(measure())) {
            sample.take(values, records);
            measure();
        }
    }

    /** The size of the combined values, as a multiple of that of the values that they were made from. */
    public final double expansion() {
        return (double) valueBytes() / (double) Math.max(1, inputBytes);
    }

    @Override
    public void close() {
        super.close();
        inputSizer = new RecordSizer();
        growth = new CombinerGrowth();
        sample = new ValueSample();
        grownBytes = 0;
        inputBytes = 0;
        untilWatched = 1;
    }

    /**
     * Whether the value may wait in the batch. One that the program might change must be combined before the program
     * runs again.
     */
    private boolean mayWait(@Nullable Object value) {
        return Pairs.isSmallScalar(value) ? fastPaths : isLarge() && (stableValues || Immutability.isImmutable(value));
    }

    @Override
    final void prefetchValues() {
        values.prefetch(likely, batch.size());
    }

    /** Adds pairs until they end, and returns true, or until the table is full. */
    public abstract boolean fill(Iterator<@Nullable Object> pairs);

    /** The pairs of key and combined value, in the order of first appearance. The table is empty once they are read. */
    public final Iterator<@Nullable Object> drain() {
        emptyBatch();
        return drain(null);
    }

    @Override
    final void prefetchValuesOf(int[] numbers, int count) {
        values.prefetchWhole(numbers, count);
    }

    @Override
    final Object take(int key) {
        Object pair = new Tuple2<>(keys.key(key), values.get(key));
        values.forget(key, key + 1);
        return pair;
    }
}
