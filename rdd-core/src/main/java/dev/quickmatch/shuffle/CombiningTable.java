package dev.quickmatch.shuffle;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One combined value for each key. A subclass brings the user's functions. */
public abstract class CombiningTable extends KeyedTable {
    protected CombiningTable(Workspace workspace) {
        super(workspace, workspace.resources().reserveWorking());
    }

    /** Combines the value with its key's. */
    public abstract void add(@Nullable Object key, @Nullable Object value) throws Exception;

    /** Adds pairs until they end, and returns true, or until the table is full. */
    public abstract boolean fill(Iterator<@Nullable Object> pairs) throws Exception;

    /** The pair that a table would hold if it were given only this one. */
    public abstract Object alone(Tuple2<?, ?> pair);

    /** The pairs of key and combined value. The table is empty once they are read. */
    public final Iterator<@Nullable Object> drain() {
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
                return new Tuple2<>(key, values.get(next++));
            }
        };
    }
}
