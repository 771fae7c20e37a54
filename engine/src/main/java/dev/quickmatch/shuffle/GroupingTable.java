package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.memory.RecordSizer;
import dev.quickmatch.memory.Reservation;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple4;

/** Every value of every key, in arrival order: what grouping and joining build. It is filled, and then read. */
final class GroupingTable extends KeyedTable {
    private static final int MOST_PREFETCHED = 1024;

    private final int sides;
    private int side;

    /** The rows to prefetch. Empty until the table is drained. */
    private int[] rows = {};

    /** A run is the values that one side has for one key. Its number is {@code key * sides + side}. */
    private int[] runOfRow = new int[PairBatch.CAPACITY];

    /** Once filled, the values are ordered by run: run r is from {@code starts[r]} up to {@code starts[r + 1]}. */
    private int[] starts = {};

    /** It takes pairs from at most four sides, and keeps their values apart. */
    GroupingTable(Workspace workspace, Reservation reservation, int sides) {
        super(workspace, reservation);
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
                long bytes = Pairs.isSmallScalar(pair._2()) && !values.holdsObjects() ? 0 : sizer.weigh(pair._2());
                weighedBytes += bytes;
                if (batch.isLastLarge(bytes >= RecordSizer.LARGE_BYTES)
                        || batch.size() == PairBatch.CAPACITY
                        || !isLarge()) {
                    fits = absorb();
                }
            }
            emptyBatch();
        }
        orderByRun();
        return fits;
    }

    /** Gives this table of one side again and again, each time filled with the next pairs. The caller empties it. */
    Iterator<GroupingTable> refills(Iterator<@Nullable Object> pairs) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return pairs.hasNext();
            }

            @Override
            public GroupingTable next() {
                fill(List.of(pairs));
                return GroupingTable.this;
            }
        };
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

    /** Orders the values by run, with a counting sort. */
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
     * @param found gets each key's number, or a negative one if it is absent
     * @param from gets the position of each key's first value
     * @param to gets the position after its last; the same as {@code from} if the key is absent
     */
    void findAll(PairBatch probes, int[] found, int[] from, int[] to) {
        if (isLarge()) {
            keys.prefetch(probes, likely);
            for (int i = 0; i < probes.size(); i++) {
                likely[i] = starts[likely[i]];
            }
            values.prefetch(likely, probes.size());
        }
        for (int i = 0; i < probes.size(); i++) {
            int key = keys.find(probes, i);
            found[i] = key;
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

    @Override
    void prefetchValuesOf(int[] numbers, int count) {
        if (rows.length == 0) {
            rows = new int[MOST_PREFETCHED];
        }
        // This pass only brings the runs' bounds into the cache, so that the next one's branches do not wait.
        for (int i = 0; i < count; i++) {
            rows[i] = starts[numbers[i] * sides];
        }
        int size = 0;
        for (int i = 0; i < count; i++) {
            int end = starts[(numbers[i] + 1) * sides];
            for (int row = starts[numbers[i] * sides]; row < end && size < rows.length; row++) {
                rows[size++] = row;
            }
        }
        values.prefetchWhole(rows, size);
    }

    /** The key with its list of values, or, for two to four sides, with a tuple of their lists. */
    @Override
    Object take(int key) {
        Object entry = entry(keys.key(key), sides, ofSide -> {
            int run = key * sides + ofSide;
            return values.copyOfRange(starts[run], starts[run + 1]);
        });
        values.forget(starts[key * sides], starts[(key + 1) * sides]);
        return entry;
    }

    static Object entry(@Nullable Object key, int sides, IntFunction<Object> group) {
        Object groups = switch (sides) {
            case 1 -> group.apply(0);
            case 2 -> new Tuple2<>(group.apply(0), group.apply(1));
            case 3 -> new Tuple3<>(group.apply(0), group.apply(1), group.apply(2));
            default -> new Tuple4<>(group.apply(0), group.apply(1), group.apply(2), group.apply(3));
        };
        return new Tuple2<>(key, groups);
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
    long arrayBytes() {
        return super.arrayBytes()
                + (2L + sides) * Integer.BYTES * runOfRow.length / 2
                + (long) Integer.BYTES * starts.length;
    }

    @Override
    public void close() {
        super.close();
        starts = new int[0];
    }
}
