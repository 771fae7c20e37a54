package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.KeyEquality;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.Scales;
import dev.quickmatch.memory.SizeEstimator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple4;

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
        MultiTable table = new MultiTable(workspace, count);
        if (table.fill(sides)) {
            return Iterators.onEnd(
                    Iterators.<@Nullable Object>range(
                            table.keyCount(), key -> entry(table.key(key), count, side -> table.group(key, side))),
                    table::close);
        }
        int dominant = table.dominantKey();
        HotKey hot = dominant < 0 ? null : new HotKey(table.key(dominant), count);
        List<Buckets> others = Stream.generate(() -> new Buckets(workspace, level, table))
                .limit(count)
                .toList();
        for (int side = 0; side < count; side++) {
            deal(table.pairs(side), side, hot, others.get(side));
        }
        table.close();
        for (int side = 0; side < count; side++) {
            deal(sides.get(side), side, hot, others.get(side));
            others.get(side).finish();
        }
        Iterator<@Nullable Object> rest = Buckets.process(
                others,
                bucket -> group(others.stream().map(side -> side.read(bucket)).toList(), level + 1));
        return hot == null ? rest : Iterators.concat(hot.group(), rest);
    }

    private static void deal(Iterator<@Nullable Object> pairs, int side, @Nullable HotKey hot, Buckets others) {
        while (pairs.hasNext()) {
            Tuple2<?, ?> pair = Pairs.of(pairs.next());
            if (hot != null && KeyEquality.equal(pair._1(), hot.key)) {
                hot.add(side, pair._2());
            } else {
                others.add(pair);
            }
        }
    }

    private static Object entry(@Nullable Object key, int sides, IntFunction<Object> group) {
        Object groups = switch (sides) {
            case 1 -> group.apply(0);
            case 2 -> new Tuple2<>(group.apply(0), group.apply(1));
            case 3 -> new Tuple3<>(group.apply(0), group.apply(1), group.apply(2));
            default -> new Tuple4<>(group.apply(0), group.apply(1), group.apply(2), group.apply(3));
        };
        return new Tuple2<>(key, groups);
    }

    /** The values of a key that was set apart. */
    private final class HotKey {
        /** Of the small values, one in so many is measured. */
        private static final int SAMPLED = 64;

        final @Nullable Object key;
        private final List<PartitionedWriter> writers;
        private final long[] counts;
        private final long[] bytes;
        private final Scales scales = new Scales();

        HotKey(@Nullable Object key, int sides) {
            this.key = key;
            this.writers = Stream.generate(() -> PartitionedWriter.open(workspace, 1))
                    .limit(sides)
                    .toList();
            this.counts = new long[sides];
            this.bytes = new long[sides];
        }

        void add(int side, @Nullable Object value) {
            writers.get(side).write(0, value);
            long count = counts[side]++;
            long weight = scales.weigh(value);
            if (weight >= Scales.LARGE_BYTES) {
                bytes[side] += weight;
            } else if (count < SAMPLED || count % SAMPLED == 0) {
                long size = new SizeEstimator().ofElements(new Object[] {value}, 1) + 2L * SizeEstimator.REFERENCE;
                bytes[side] += count < SAMPLED ? size : size * SAMPLED;
            }
        }

        Iterator<@Nullable Object> group() {
            List<Reservation> held = new ArrayList<>();
            Object entry = entry(key, counts.length, side -> values(side, held));
            // A queue, so that nothing here keeps the group once it is taken.
            Queue<Object> entries = new ArrayDeque<>(List.of(entry));
            return Iterators.onEnd(
                    Iterators.<@Nullable Object>range(1, only -> entries.remove()),
                    () -> held.forEach(Reservation::close));
        }

        /** As objects if they fit, so that the program sees the changes that it makes to them. */
        private List<@Nullable Object> values(int side, List<Reservation> held) {
            PartitionedWriter writer = writers.get(side);
            writer.finish();
            Reservation reservation = workspace.resources().reserveUnlimited(MemoryBudget.NO_DATASET);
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
