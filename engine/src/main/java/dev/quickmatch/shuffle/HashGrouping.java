package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.RecordSizer;
import dev.quickmatch.memory.Reservation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Gathers the values of each key, in arrival order. A table that outgrows its memory is split by hash. A key that
 * fills most of it is set apart. If its group is too large for memory, that stays in a file, and is read whenever
 * it is iterated.
 */
public final class HashGrouping {
    private final Workspace workspace;

    public HashGrouping(Workspace workspace) {
        this.workspace = workspace;
    }

    /** Each key with its list of values, or, for two to four sides, with a tuple of their lists. */
    public Iterator<@Nullable Object> group(List<Iterator<@Nullable Object>> sides) {
        return group(sides, 0);
    }

    private Iterator<@Nullable Object> group(List<Iterator<@Nullable Object>> sides, int level) {
        int count = sides.size();
        GroupingTable table = new GroupingTable(
                workspace, workspace.resources().reserveTable().borrowing(), count);
        if (table.fill(sides) ? !holdsOversizedGroup(table) : isOnePair(table, sides)) {
            return HashBuckets.drainInOrder(table, level);
        }
        int dominant = table.dominantKey();
        HotKey hot = dominant < 0 ? null : new HotKey(table.key(dominant), count);
        List<HashBuckets> others = Stream.generate(() -> HashBuckets.keepingOrder(workspace, level, table))
                .limit(count)
                .toList();
        for (int side = 0; side < count; side++) {
            distribute(table.pairs(side), side, hot, others.get(side));
        }
        table.close();
        for (int side = 0; side < count; side++) {
            distribute(sides.get(side), side, hot, others.get(side));
            others.get(side).finish();
        }
        Iterator<@Nullable Object> rest = HashBuckets.process(
                others,
                bucket -> group(others.stream().map(side -> side.read(bucket)).toList(), level + 1));
        return hot == null
                ? rest
                : Iterators.<@Nullable Object, @Nullable Object>flatMap(
                        rest, entry -> hot.isKeyOf(Pairs.of(entry)) ? hot.group() : once(entry));
    }

    /** Borrowed memory can hold a group that is too large to be copied, which must come from a file. */
    private static boolean holdsOversizedGroup(GroupingTable table) {
        return table.hasPassedLimit()
                && !StoredGroup.fitsInHeap(table.values.size(), table.valueBytes() + table.values.arrayBytes())
                && table.dominantKey() >= 0;
    }

    private static boolean isOnePair(GroupingTable table, List<Iterator<@Nullable Object>> rest) {
        return table.values.size() == 1 && rest.stream().noneMatch(Iterator::hasNext);
    }

    /** An iterator of one entry, which drops its reference to the entry once that is taken. */
    private static Iterator<@Nullable Object> once(@Nullable Object entry) {
        Queue<Object> entries = new ArrayDeque<>(1);
        entries.add(entry);
        return Iterators.<@Nullable Object>range(1, only -> entries.remove());
    }

    private static void distribute(
            Iterator<@Nullable Object> pairs, int side, @Nullable HotKey hot, HashBuckets others) {
        while (pairs.hasNext()) {
            Tuple2<?, ?> pair = Pairs.of(pairs.next());
            if (hot == null || !hot.isKeyOf(pair)) {
                others.add(pair);
                continue;
            }
            if (hot.isEmpty()) {
                // A placeholder keeps the key's place in the order.
                others.add(new Tuple2<>(hot.key, null));
            }
            hot.add(side, pair._2());
        }
    }

    /** The values of a key that was set apart. */
    private final class HotKey {
        final @Nullable Object key;
        private final List<PartitionedWriter> writers;
        private final long[] counts;
        private final long[] bytes;
        private final RecordSizer sizer = new RecordSizer();
        private boolean isEmpty = true;

        HotKey(@Nullable Object key, int sides) {
            this.key = key;
            this.writers = Stream.generate(() -> PartitionedWriter.open(workspace, 1))
                    .limit(sides)
                    .toList();
            this.counts = new long[sides];
            this.bytes = new long[sides];
        }

        boolean isKeyOf(Tuple2<?, ?> pair) {
            return KeyEquality.equal(pair._1(), key);
        }

        boolean isEmpty() {
            return isEmpty;
        }

        void add(int side, @Nullable Object value) {
            writers.get(side).write(0, value);
            isEmpty = false;
            counts[side]++;
            bytes[side] += sizer.weigh(value) + 2L * RecordSizer.REFERENCE;
        }

        Iterator<@Nullable Object> group() {
            List<Reservation> held = new ArrayList<>();
            return Iterators.onEnd(
                    once(GroupingTable.entry(key, counts.length, side -> values(side, held))),
                    () -> held.forEach(Reservation::close));
        }

        /**
         * One side's values: as objects if they fit, so that the program sees the changes that it makes to them, and
         * otherwise from a file.
         */
        private List<@Nullable Object> values(int side, List<Reservation> held) {
            PartitionedWriter writer = writers.get(side);
            writer.finish();
            Reservation reservation = workspace.resources().reserveUnlimited(MemoryBudget.NO_RDD);
            if (!StoredGroup.fitsInHeap(counts[side], bytes[side]) || !reservation.tryResize(bytes[side])) {
                return new StoredGroup(writer, counts[side], bytes[side], workspace.codecs());
            }
            held.add(reservation);
            try (writer) {
                return Iterators.toList(writer.finish().records(0, workspace));
            }
        }
    }
}
