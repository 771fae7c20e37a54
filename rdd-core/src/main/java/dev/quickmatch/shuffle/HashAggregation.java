package dev.quickmatch.shuffle;

import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Combines the values of each key. A table that outgrows its memory is split by hash, and its parts merged in turn. */
public final class HashAggregation {
    private final Workspace workspace;
    private final Supplier<CombiningTable> mergers;

    /** @param mergers makes tables whose input is combined already */
    public HashAggregation(Workspace workspace, Supplier<CombiningTable> mergers) {
        this.workspace = workspace;
        this.mergers = mergers;
    }

    public Iterator<@Nullable Object> combine(Iterator<@Nullable Object> pairs, CombiningTable table) {
        return combine(pairs, table, 0);
    }

    private Iterator<@Nullable Object> combine(Iterator<@Nullable Object> pairs, CombiningTable table, int level) {
        while (!table.fill(pairs)) {
            if (table.keyCount() > 1) {
                table.noteSplit();
                return split(pairs, table, level);
            }
        }
        // When the table was measured depends on how far the map side combined, and whether it splits must not.
        table.emptyBatch();
        return table.keyCount() > 1 && table.exceedsLimit() ? split(pairs, table, level) : table.drain();
    }

    private Iterator<@Nullable Object> split(Iterator<@Nullable Object> rest, CombiningTable full, int level) {
        Buckets buckets = new Buckets(workspace, level, full);
        buckets.addAll(full.drain());
        while (rest.hasNext()) {
            buckets.add(Pairs.of(full.alone(Pairs.of(rest.next()))));
        }
        return Buckets.process(List.of(buckets), bucket -> combine(buckets.read(bucket), mergers.get(), level + 1));
    }
}
