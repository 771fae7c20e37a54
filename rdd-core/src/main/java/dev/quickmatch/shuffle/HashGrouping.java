package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.KeyEquality;
import dev.quickmatch.codec.ValueList;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.SizeEstimator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple4;

/**
 * Gathers the values of each key, in arrival order. A table that outgrows its memory is split by hash. A key that
 * fills most of it is set apart. If the whole budget cannot hold its group, that stays in a file, and is read whenever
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
        if (table.fill(sides, level < HashAggregation.MAX_LEVEL)) {
            return Iterators.onEnd(
                    Iterators.<@Nullable Object>range(
                            table.keyCount(), key -> entry(table.key(key), count, side -> table.group(key, side))),
                    table::close);
        }
        int dominant = table.dominantKey();
        HotKey hot = dominant < 0 ? null : new HotKey(table.key(dominant), count);
        List<Buckets> others = Stream.generate(() -> new Buckets(workspace, level))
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
        /** One value in so many is measured. */
        private static final int SAMPLED = 64;

        final @Nullable Object key;
        private final List<PartitionedWriter> writers;
        private final long[] counts;
        private final long[] bytes;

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
            if (count < SAMPLED || count % SAMPLED == 0) {
                long size = new SizeEstimator().ofElements(new Object[] {value}, 1) + 2L * SizeEstimator.REFERENCE;
                bytes[side] += count < SAMPLED ? size : size * SAMPLED;
            }
        }

        /** As objects if they fit, so that the program sees the changes that it makes to them. */
        Iterator<@Nullable Object> group() {
            List<Reservation> held = new ArrayList<>();
            Object entry = entry(key, counts.length, side -> {
                List<@Nullable Object> stored = new StoredGroup(writers.get(side), counts[side], workspace.codecs());
                Reservation reservation = workspace.resources().reserveUnlimited(MemoryBudget.NO_DATASET);
                held.add(reservation);
                return counts[side] < Integer.MAX_VALUE / 2 && reservation.tryResize(bytes[side])
                        ? new ArrayList<>(stored)
                        : stored;
            });
            return Iterators.onEnd(
                    Collections.<@Nullable Object>singleton(entry).iterator(), () -> held.forEach(Reservation::close));
        }
    }

    /** Its file outlives the task, since the program may cache the group. */
    private static final class StoredGroup extends ValueList {
        private static final long serialVersionUID = 1L;

        private final transient Blocks blocks;
        private final transient Codecs codecs;
        private final long count;

        StoredGroup(PartitionedWriter values, long count, Codecs codecs) {
            this.blocks = values.finishOnDisk();
            this.codecs = codecs;
            this.count = count;
            values.take();
            blocks.deleteWhenUnreachable();
        }

        @Override
        public Iterator<@Nullable Object> iterator() {
            return blocks.records(0, codecs);
        }

        @Override
        public @Nullable Object get(int index) {
            Iterator<@Nullable Object> values = iterator();
            for (int skipped = Objects.checkIndex(index, size()); skipped > 0; skipped--) {
                values.next();
            }
            return values.next();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof List<?> list && Arrays.equals(toArray(), list.toArray());
        }

        @Override
        public int hashCode() {
            return super.hashCode();
        }

        @Override
        public int size() {
            return (int) Math.min(Integer.MAX_VALUE, count);
        }
    }
}
