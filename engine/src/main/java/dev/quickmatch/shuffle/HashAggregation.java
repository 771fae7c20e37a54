package dev.quickmatch.shuffle;

import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Combines the values of each key. A table that outgrows its memory is split by hash, and its parts merged in turn. */
public final class HashAggregation {
    /** Turns pairs into ones that are combined in part, and keeps the order of keys and of each key's values. */
    public interface PartialCombiner extends BiConsumer<Iterator<@Nullable Object>, Consumer<@Nullable Object>> {
        /** For pairs that are combined already. */
        PartialCombiner NONE = Iterator::forEachRemaining;
    }

    private final Workspace workspace;
    private final Supplier<CombiningTable> mergers;

    /** @param mergers makes tables whose input is combined already */
    public HashAggregation(Workspace workspace, Supplier<CombiningTable> mergers) {
        this.workspace = workspace;
        this.mergers = mergers;
    }

    /** {@code overflow} takes the pairs that are left when the table is full. */
    public Iterator<@Nullable Object> combine(
            Iterator<@Nullable Object> pairs, CombiningTable table, PartialCombiner overflow) {
        return combine(pairs, table, overflow, 0);
    }

    private Iterator<@Nullable Object> combine(
            Iterator<@Nullable Object> pairs, CombiningTable table, PartialCombiner overflow, int level) {
        while (!table.fill(pairs)) {
            if (table.keyCount() > 1) {
                HashBuckets buckets = HashBuckets.keepingOrder(workspace, level, table);
                buckets.addAll(table.drain());
                overflow.accept(pairs, pair -> buckets.add(Pairs.of(pair)));
                return HashBuckets.process(
                        List.of(buckets),
                        bucket -> combine(buckets.read(bucket), mergers.get(), PartialCombiner.NONE, level + 1));
            }
        }
        // Flush and measure once more, so that the order of the keys does not depend on map-side combining.
        table.measureAfresh();
        return HashBuckets.drainInOrder(table, level);
    }
}
