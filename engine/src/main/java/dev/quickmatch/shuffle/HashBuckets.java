package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.key.KeyEquality;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Pairs split by their keys, so that each part can be worked on in memory. Each level of splitting takes the next bits
 * of a key's rank, which is a mix of its hash. A table that has passed its limit gives its keys by rank too, so their
 * order does not show how far it had to be split.
 */
final class HashBuckets {
    private static final int BITS = 5;
    private static final int COUNT = 1 << BITS;

    /** Keys that are still together this deep probably have equal hashes, which no further hash would part. */
    private static final int HASHED_LEVELS = 4;

    private final Workspace workspace;
    private final PartitionedWriter writer;
    private final int level;
    private final long[] sizes = new long[COUNT];
    private final PairBatch probe;

    /**
     * Beyond the hashed levels, the keys of the full table. They go to buckets by their numbers, and all other keys
     * share the last bucket.
     */
    private @Nullable KeyIndex known;

    private @Nullable PartitionedChunks chunks;

    /**
     * Buckets of one {@code level} agree with each other, and are independent of every other level's.
     *
     * @param full the table that the pairs do not fit in, before it is emptied
     */
    HashBuckets(Workspace workspace, int level, KeyedTable full) {
        this.workspace = workspace;
        this.writer = PartitionedWriter.open(workspace, COUNT);
        this.level = level;
        this.probe = new PairBatch(workspace.fastPaths());
        this.known = level < HASHED_LEVELS ? null : full.keys;
    }

    /**
     * Buckets for a table whose parts end in {@link #drainInOrder}. It tells the task if this split makes the order
     * unrepeatable.
     */
    static HashBuckets keepingOrder(Workspace workspace, int level, KeyedTable full) {
        if (level == 0) {
            full.noteSplit();
        } else if (level >= HASHED_LEVELS && full.keyCount() > 1) {
            workspace.resources().markOrderUnrepeatable();
        }
        return new HashBuckets(workspace, level, full);
    }

    /**
     * Drains a table that is complete. A table that stayed within its limit gives its keys in the order of their first
     * appearance. Past the limit they come by rank, and by first appearance within a rank. That order is the same
     * whether the table borrowed memory or was split, so a rerun repeats it.
     */
    static Iterator<@Nullable Object> drainInOrder(KeyedTable table, int level) {
        if (level == 0 && !table.hasPassedLimit()) {
            return table.drain(null);
        }
        int count = table.keyCount();
        long[] ranks = new long[count];
        long[] numbers = new long[count];
        for (int key = 0; key < count; key++) {
            ranks[key] = rankOf(table.keys.key(key));
            numbers[key] = key;
        }
        new RadixSort(ranks, numbers, count).sort(0, count);
        int[] order = new int[count];
        Arrays.setAll(order, i -> (int) numbers[i]);
        return table.drain(order);
    }

    void addAll(Iterator<@Nullable Object> pairs) {
        while (pairs.hasNext()) {
            add(Pairs.of(pairs.next()));
        }
    }

    void add(Tuple2<?, ?> pair) {
        int bucket = known == null ? byHash(pair._1()) : byNumber(pair._1(), known);
        sizes[bucket]++;
        writer.write(bucket, Pairs.plain(pair));
    }

    private int byHash(@Nullable Object key) {
        return (rankOf(key) >>> (BITS * (HASHED_LEVELS - 1 - level))) & (COUNT - 1);
    }

    private static int rankOf(@Nullable Object key) {
        // Longs that pack two ints often share their own hash.
        long hash = key instanceof Long number ? number : KeyEquality.hash(key);
        long mixed = hash * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 29)) * 0x94D049BB133111EBL;
        return (int) (mixed >>> (Long.SIZE - BITS * HASHED_LEVELS));
    }

    private int byNumber(@Nullable Object key, KeyIndex keys) {
        probe.clear();
        probe.add(key, null);
        int number = keys.find(probe, 0);
        return number < 0 ? COUNT - 1 : number % (COUNT - 1);
    }

    long size(int bucket) {
        return sizes[bucket];
    }

    /** Ends the adding, which frees its buffers. */
    PartitionedChunks finish() {
        if (chunks == null) {
            known = null;
            chunks = writer.finish();
        }
        return chunks;
    }

    /** Ends the adding. A bucket can be read any number of times. */
    Iterator<@Nullable Object> read(int bucket) {
        return finish().records(bucket, workspace);
    }

    /** The output of each bucket that some side has pairs in, in turn. The buckets are deleted afterwards. */
    static Iterator<@Nullable Object> process(List<HashBuckets> sides, IntFunction<Iterator<@Nullable Object>> output) {
        Iterator<Integer> filled = IntStream.range(0, COUNT)
                .filter(bucket -> sides.stream().anyMatch(side -> side.size(bucket) > 0))
                .iterator();
        return Iterators.onEnd(
                Iterators.<Integer, @Nullable Object>flatMap(filled, output::apply),
                () -> sides.forEach(side -> side.writer.close()));
    }
}
