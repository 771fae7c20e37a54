package org.apache.spark.util;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers values in a list. Tasks' values come in the order in which the tasks end. */
public class CollectionAccumulator<T extends @Nullable Object> extends AccumulatorV2<T, List<T>> {
    private static final long serialVersionUID = 1L;

    private final List<T> values = new ArrayList<>();

    public CollectionAccumulator() {}

    @Override
    public synchronized boolean isZero() {
        return values.isEmpty();
    }

    @Override
    public CollectionAccumulator<T> copyAndReset() {
        return new CollectionAccumulator<>();
    }

    @Override
    public CollectionAccumulator<T> copy() {
        CollectionAccumulator<T> copy = new CollectionAccumulator<>();
        copy.values.addAll(value());
        return copy;
    }

    @Override
    public synchronized void reset() {
        values.clear();
    }

    @Override
    public synchronized void add(T value) {
        values.add(value);
    }

    @Override
    public void merge(AccumulatorV2<T, List<T>> other) {
        AccumulatorKinds.same(CollectionAccumulator.class, other);
        other.value().forEach(this::add);
    }

    /** A copy that cannot be changed. */
    @Override
    public synchronized List<T> value() {
        return Collections.unmodifiableList(new ArrayList<>(values));
    }

    public synchronized void setValue(List<T> replacement) {
        values.clear();
        values.addAll(replacement);
    }
}
