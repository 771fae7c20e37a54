package dev.quickmatch.python;

import dev.quickmatch.executor.MergeableAccumulator;
import java.io.Serializable;
import java.util.Collection;

/** One accumulator of the engine, which carries the pickled updates of all of Python's, so that each counts once. */
final class AccumulatorUpdates implements MergeableAccumulator<AccumulatorUpdates>, Serializable {
    private static final long serialVersionUID = 1L;

    private final long id;
    private final Collection<byte[]> updates;

    AccumulatorUpdates(long id, Collection<byte[]> updates) {
        this.id = id;
        this.updates = updates;
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public boolean isZero() {
        return updates.isEmpty();
    }

    @Override
    public void reset() {
        updates.clear();
    }

    @Override
    public void mergeCopy(AccumulatorUpdates copy) {
        updates.addAll(copy.updates);
    }
}
