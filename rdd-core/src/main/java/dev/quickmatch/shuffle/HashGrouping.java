package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.KeyEquality;
import dev.quickmatch.codec.ValueList;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.Reservation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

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

    public Iterator<@Nullable Object> group(Iterator<@Nullable Object> pairs) {
        return group(pairs, 0);
    }

    private Iterator<@Nullable Object> group(Iterator<@Nullable Object> pairs, int level) {
        MultiTable table = new MultiTable(workspace);
        if (table.fill(pairs, level < HashAggregation.MAX_LEVEL)) {
            return Iterators.onEnd(
                    Iterators.<@Nullable Object>range(
                            table.keyCount(), key -> new Tuple2<>(table.key(key), table.group(key))),
                    table::close);
        }
        int dominant = table.dominantKey();
        Object hotKey = dominant < 0 ? null : table.key(dominant);
        long bytesPerValue = dominant < 0 ? 0 : table.bytesPerValue(dominant);
        PartitionedWriter hotValues = PartitionedWriter.open(workspace, 1);
        long hotCount = 0;
        Buckets others = new Buckets(workspace, level);
        for (Iterator<@Nullable Object> all = Iterators.concat(table.drain(), pairs); all.hasNext(); ) {
            Tuple2<?, ?> pair = Pairs.of(all.next());
            if (dominant >= 0 && KeyEquality.equal(pair._1(), hotKey)) {
                hotValues.write(0, pair._2());
                hotCount++;
            } else {
                others.add(pair);
            }
        }
        Iterator<@Nullable Object> hot = dominant < 0
                ? Collections.emptyIterator()
                : hotGroup(hotKey, hotValues, hotCount, hotCount * bytesPerValue);
        return Iterators.concat(hot, others.process(bucket -> group(others.read(bucket), level + 1)));
    }

    /** As objects if they fit, so that the program sees the changes that it makes to them. */
    private Iterator<@Nullable Object> hotGroup(
            @Nullable Object key, PartitionedWriter values, long count, long bytes) {
        List<@Nullable Object> group = new StoredGroup(values, count, workspace.codecs());
        Reservation reservation = workspace.resources().reserveUnlimited(MemoryBudget.NO_DATASET);
        if (count < Integer.MAX_VALUE / 2 && reservation.tryResize(bytes)) {
            group = new ArrayList<>(group);
        }
        return Iterators.onEnd(
                Collections.<@Nullable Object>singleton(new Tuple2<>(key, group))
                        .iterator(),
                reservation::close);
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
