package dev.quickmatch.shuffle;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One combined value for each key. A subclass brings the user's functions. */
public abstract class CombiningTable extends KeyedTable {
    private final boolean stableValues;

    /** {@code stableValues} says that no value is an object that the program reuses for the next. */
    protected CombiningTable(Workspace workspace, boolean stableValues) {
        super(workspace);
        this.stableValues = stableValues;
    }

    /** Combines the value with its key's, now or with a later pair. Returns false if the table is full. */
    public final boolean add(@Nullable Object key, @Nullable Object value) {
        batch.add(key, value);
        return (batch.size() < PairBatch.CAPACITY && mayWait(value)) || absorb();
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
        absorb();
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
