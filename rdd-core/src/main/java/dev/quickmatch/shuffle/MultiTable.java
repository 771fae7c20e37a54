package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.memory.SizeEstimator;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Every value of every key, in arrival order: what grouping and joining build. It is filled, and then read. */
final class MultiTable extends KeyedTable {
    private int[] keyOfRow = new int[PairBatch.CAPACITY];

    /** Once filled, the values are ordered by key: key k's are from {@code starts[k]} up to {@code starts[k + 1]}. */
    private int[] starts = {};

    MultiTable(Workspace workspace) {
        super(workspace);
    }

    /** Adds pairs until they end, and returns true, or until the table is full. */
    boolean fill(Iterator<@Nullable Object> pairs, boolean mayOverflow) {
        boolean fits = true;
        while (fits && pairs.hasNext()) {
            Tuple2<?, ?> pair = Pairs.of(pairs.next());
            batch.add(pair._1(), pair._2());
            if (batch.size() == PairBatch.CAPACITY || !isLarge()) {
                fits = absorb() || !mayOverflow;
            }
        }
        absorb();
        orderByKey();
        return fits;
    }

    @Override
    protected void absorbBatch() {
        if (values.size() + batch.size() > keyOfRow.length) {
            keyOfRow = Arrays.copyOf(keyOfRow, 2 * keyOfRow.length);
        }
        for (int i = 0; i < batch.size(); i++) {
            keyOfRow[values.size()] = keys.numberOf(batch, i);
            values.add(batch.value(i));
        }
    }

    /** A counting sort. */
    private void orderByKey() {
        int count = values.size();
        starts = new int[keys.size() + 2];
        for (int row = 0; row < count; row++) {
            starts[keyOfRow[row] + 2]++;
        }
        for (int key = 2; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        int[] places = keyOfRow;
        for (int row = 0; row < count; row++) {
            places[row] = starts[keyOfRow[row] + 1]++;
        }
        if (count > keys.size()) {
            values.moveTo(places);
        }
        keyOfRow = new int[PairBatch.CAPACITY];
    }

    /**
     * Looks up a batch's keys.
     *
     * @param from gets the position of each key's first value
     * @param to gets the position after its last; the same as {@code from} if the key is absent
     */
    void findAll(PairBatch probes, int[] from, int[] to) {
        if (isLarge()) {
            keys.prefetch(probes, likely);
            for (int i = 0; i < probes.size(); i++) {
                likely[i] = starts[likely[i]];
            }
            values.prefetch(likely, probes.size());
        }
        for (int i = 0; i < probes.size(); i++) {
            int key = keys.find(probes, i);
            from[i] = key < 0 ? 0 : starts[key];
            to[i] = key < 0 ? 0 : starts[key + 1];
        }
    }

    @Nullable
    Object key(int number) {
        return keys.key(number);
    }

    @Nullable
    Object valueAt(int position) {
        return values.get(position);
    }

    List<@Nullable Object> group(int key) {
        return values.copyOfRange(starts[key], starts[key + 1]);
    }

    /** The number of the key that has most of the values, or -1. */
    int dominantKey() {
        return IntStream.range(0, keys.size())
                .filter(key -> starts[key + 1] - starts[key] > values.size() / 2)
                .findAny()
                .orElse(-1);
    }

    /** What one of a key's values would take as an object in a list. */
    long bytesPerValue(int key) {
        int count = Math.min(1024, starts[key + 1] - starts[key]);
        Object[] some = values.copyOfRange(starts[key], starts[key] + count).toArray();
        return new SizeEstimator().ofElements(some, count) / count + 2L * SizeEstimator.REFERENCE;
    }

    /** The pairs, key by key. The table is empty once they are read. */
    Iterator<@Nullable Object> drain() {
        return Iterators.onEnd(
                Iterators.<Integer, @Nullable Object>flatMap(
                        IntStream.range(0, keys.size()).iterator(), this::pairsOf),
                this::close);
    }

    private Iterator<@Nullable Object> pairsOf(int number) {
        Object key = keys.key(number);
        return Iterators.<@Nullable Object>range(
                starts[number + 1] - starts[number], i -> new Tuple2<>(key, values.get(starts[number] + i)));
    }

    @Override
    long extraBytes() {
        return 3L * Integer.BYTES * keyOfRow.length;
    }

    @Override
    public void close() {
        super.close();
        starts = new int[0];
    }
}
