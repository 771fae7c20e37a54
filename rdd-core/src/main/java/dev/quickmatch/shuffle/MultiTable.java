package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.memory.Scales;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Every value of every key, in arrival order: what grouping and joining build. It is filled, and then read. */
final class MultiTable extends KeyedTable {
    private final int sides;
    private int side;

    /** A run is the values that one side has for one key. Its number is {@code key * sides + side}. */
    private int[] runOfRow = new int[PairBatch.CAPACITY];

    /** Once filled, the values are ordered by run: run r is from {@code starts[r]} up to {@code starts[r + 1]}. */
    private int[] starts = {};

    /** It takes pairs from at most four sides, and keeps their values apart. */
    MultiTable(Workspace workspace, int sides) {
        super(workspace, workspace.resources().reserveTable());
        this.sides = sides;
    }

    /** Adds the pairs of each side in turn until they end, and returns true, or until the table must split. */
    boolean fill(List<Iterator<@Nullable Object>> inputs) {
        boolean fits = true;
        for (side = 0; side < sides && fits; side++) {
            Iterator<@Nullable Object> pairs = inputs.get(side);
            while (fits && pairs.hasNext()) {
                Tuple2<?, ?> pair = Pairs.of(pairs.next());
                batch.add(pair._1(), pair._2());
                long bytes = batch.weighLast(scales);
                if (bytes >= Scales.LARGE_BYTES) {
                    weighedBytes += bytes;
                }
                if (batch.size() == PairBatch.CAPACITY || !isLarge() || hasGainedWeight()) {
                    fits = absorb();
                }
            }
            emptyBatch();
        }
        if (!fits) {
            noteSplit();
        }
        orderByRun();
        return fits;
    }

    @Override
    protected void absorbBatch() {
        if (values.size() + batch.size() > runOfRow.length) {
            runOfRow = Arrays.copyOf(runOfRow, 2 * runOfRow.length);
        }
        for (int i = 0; i < batch.size(); i++) {
            runOfRow[values.size()] = keys.numberOf(batch, i) * sides + side;
            values.add(batch.value(i));
        }
    }

    /** A counting sort. */
    private void orderByRun() {
        int count = values.size();
        starts = new int[keys.size() * sides + 2];
        for (int row = 0; row < count; row++) {
            starts[runOfRow[row] + 2]++;
        }
        for (int run = 2; run < starts.length; run++) {
            starts[run] += starts[run - 1];
        }
        int[] places = runOfRow;
        for (int row = 0; row < count; row++) {
            places[row] = starts[runOfRow[row] + 1]++;
        }
        if (count > keys.size()) {
            values.moveTo(places);
        }
        runOfRow = new int[PairBatch.CAPACITY];
    }

    /**
     * Looks up a batch's keys in a table of one side.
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

    List<@Nullable Object> group(int key, int ofSide) {
        return values.copyOfRange(starts[key * sides + ofSide], starts[key * sides + ofSide + 1]);
    }

    /** The number of the key that has most of the values, or -1. */
    int dominantKey() {
        return IntStream.range(0, keys.size())
                .filter(key -> countOf(key) > values.size() / 2)
                .findAny()
                .orElse(-1);
    }

    private int countOf(int key) {
        return starts[(key + 1) * sides] - starts[key * sides];
    }

    /** One side's pairs, key by key. */
    Iterator<@Nullable Object> pairs(int ofSide) {
        return Iterators.<Integer, @Nullable Object>flatMap(
                IntStream.range(0, keys.size()).iterator(), number -> {
                    Object key = keys.key(number);
                    int run = number * sides + ofSide;
                    return Iterators.<@Nullable Object>range(
                            starts[run + 1] - starts[run], i -> new Tuple2<>(key, values.get(starts[run] + i)));
                });
    }

    @Override
    long extraBytes() {
        return (2L + sides) * Integer.BYTES * runOfRow.length;
    }

    @Override
    public void close() {
        super.close();
        starts = new int[0];
    }
}
