package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Every value of every key, in arrival order: what grouping and joining build. */
final class MultiTable extends KeyedTable {
    private int[] keyOfRow = new int[16];

    /** The rows, ordered by key; those of key k are from {@code starts[k]} up to {@code starts[k + 1]}. */
    private int[] rows = {};

    private int[] starts = {};

    MultiTable(Workspace workspace) {
        super(workspace, workspace.resources().reserveWorking());
    }

    /** Adds pairs until they end, and returns true, or until the table is full. Then the table can be read. */
    boolean fill(Iterator<@Nullable Object> pairs, boolean mayOverflow) {
        boolean fits = true;
        while (fits && pairs.hasNext()) {
            Tuple2<?, ?> pair = Pairs.of(pairs.next());
            int row = values.size();
            if (row == keyOfRow.length) {
                keyOfRow = Arrays.copyOf(keyOfRow, 2 * row);
            }
            keyOfRow[row] = keys.numberOf(pair._1());
            values.add(pair._2());
            fits = stillFits() || !mayOverflow;
        }
        orderRows();
        return fits;
    }

    private void orderRows() {
        int count = values.size();
        starts = new int[keys.size() + 2];
        for (int row = 0; row < count; row++) {
            starts[keyOfRow[row] + 2]++;
        }
        for (int key = 2; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        rows = new int[count];
        for (int row = 0; row < count; row++) {
            rows[starts[keyOfRow[row] + 1]++] = row;
        }
    }

    /** The key's number, or a negative one. */
    int find(@Nullable Object key) {
        return keys.find(key);
    }

    @Nullable
    Object key(int number) {
        return keys.key(number);
    }

    /** A key's values are at the positions from its start up to the next key's. */
    int start(int key) {
        return rows.length == keys.size() ? key : starts[key];
    }

    /** When each key has one row, as on the small side of most joins, two look-ups are saved. */
    @Nullable
    Object valueAt(int position) {
        return values.get(rows.length == keys.size() ? position : rows[position]);
    }

    List<@Nullable Object> group(int key) {
        return values.select(rows, starts[key], starts[key + 1]);
    }

    /** The number of the key that has most of the rows, or -1. */
    int dominantKey() {
        return IntStream.range(0, keys.size())
                .filter(key -> starts[key + 1] - starts[key] > rows.length / 2)
                .findAny()
                .orElse(-1);
    }

    /** The pairs as they came in. The table is empty once they are read. */
    Iterator<@Nullable Object> drain() {
        return Iterators.onEnd(
                Iterators.<@Nullable Object>range(
                        values.size(), row -> new Tuple2<>(keys.key(keyOfRow[row]), values.get(row))),
                this::close);
    }

    @Override
    long extraBytes() {
        return 4L * Integer.BYTES * keyOfRow.length;
    }

    @Override
    public void close() {
        super.close();
        keyOfRow = new int[16];
        rows = new int[0];
        starts = new int[0];
    }
}
