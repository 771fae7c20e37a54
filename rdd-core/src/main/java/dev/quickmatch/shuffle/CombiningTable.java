package dev.quickmatch.shuffle;

import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.Scales;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One combined value for each key. A subclass brings the user's functions. */
public abstract class CombiningTable extends KeyedTable {
    /** Numbers do not grow, but they may turn into objects. */
    private static final int GAP_WHILE_UNBOXED = 4096;

    private final boolean stableValues;
    private Growth growth = new Growth();
    private int untilWatched = 1;

    /** {@code stableValues} says that no value is an object that the program reuses for the next. */
    protected CombiningTable(Workspace workspace, Reservation reservation, boolean stableValues) {
        super(workspace, reservation);
        this.stableValues = stableValues;
    }

    /** Combines the value with its key's, now or with a later pair. Returns false if the table is full. */
    public final boolean add(@Nullable Object key, @Nullable Object value) {
        batch.add(key, value);
        long bytes = batch.weighLast(scales);
        if (bytes >= Scales.LARGE_BYTES || --untilWatched == 0) {
            return absorbWatching(bytes);
        }
        return (batch.size() < PairBatch.CAPACITY && mayWait(value)) || absorb();
    }

    /** Empties the batch, and notes what its last pair, of so many bytes, does to its key's value. */
    private boolean absorbWatching(long bytes) {
        int standsFor = 1;
        if (bytes < Scales.LARGE_BYTES) {
            if (values.holdsLongs() || values.holdsInts() || values.holdsDoubles()) {
                untilWatched = GAP_WHILE_UNBOXED;
                return absorb();
            }
            standsFor = growth.gap();
            untilWatched = growth.nextGap();
        }
        batch.setLastAside();
        emptyBatch();
        batch.putBack();
        int found = keys.find(batch, 0);
        int row = found < 0 ? keys.size() : found;
        Scales.Extent before = found < 0 ? Scales.Extent.NONE : scales.extentOf(values.get(row));
        emptyBatch();
        long keyBytes = found < 0 ? scales.extentOf(keys.key(row)).bytes() : 0;
        growth.note(before, scales.extentOf(values.get(row)), keyBytes, bytes, standsFor);
        weighedBytes = growth.bytes(keys.size());
        return fits();
    }

    @Override
    public void close() {
        super.close();
        growth = new Growth();
        untilWatched = 1;
    }

    /** A value that the program might change must be combined before the program runs again. */
    private boolean mayWait(@Nullable Object value) {
        return Pairs.isSmallScalar(value) ? fastPaths : isLarge() && (stableValues || Pairs.isScalar(value));
    }

    @Override
    final void prefetchValues() {
        values.prefetch(likely, batch.size());
    }

    /** Adds pairs until they end, and returns true, or until the table is full. */
    public abstract boolean fill(Iterator<@Nullable Object> pairs);

    /** The pair that a table would hold if it were given only this one. */
    public abstract Object alone(Tuple2<?, ?> pair);

    /** The pairs of key and combined value. The table is empty once they are read. */
    public final Iterator<@Nullable Object> drain() {
        emptyBatch();
        return new Iterator<>() {
            private final int count = keys.size();
            private int next;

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
                Object key = keys.key(next);
                Object value = values.get(next++);
                return new Tuple2<>(key, value);
            }
        };
    }
}
