package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.KeyEquality;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Pairs split by their keys, so that each part can be worked on in memory. */
final class Buckets {
    static final int COUNT = 32;

    /** Keys that are still together this deep probably have equal hashes, which no further hash would part. */
    private static final int HASHED_LEVELS = 4;

    private final Workspace workspace;
    private final PartitionedWriter writer;
    private final int level;
    private final long[] sizes = new long[COUNT];
    private final PairBatch probe;

    /** Beyond the hashed levels, these keys are dealt by their numbers, and all others share the last bucket. */
    private @Nullable KeyIndex known;

    private @Nullable Blocks blocks;

    /**
     * Buckets of one {@code level} agree with each other, and are independent of every other level's.
     *
     * @param full the table that the pairs do not fit in, before it is emptied
     */
    Buckets(Workspace workspace, int level, KeyedTable full) {
        this.workspace = workspace;
        this.writer = PartitionedWriter.open(workspace, COUNT);
        this.level = level;
        this.probe = new PairBatch(workspace.fastPaths());
        this.known = level < HASHED_LEVELS ? null : full.keys;
    }

    void addAll(Iterator<@Nullable Object> pairs) {
        while (pairs.hasNext()) {
            add(Pairs.of(pairs.next()));
        }
    }

    void add(Tuple2<?, ?> pair) {
        int bucket = known == null ? byHash(pair._1()) : byNumber(pair._1(), known);
        sizes[bucket]++;
        writer.write(bucket, pair);
    }

    private int byHash(@Nullable Object key) {
        // Longs that pack two ints often share their own hash.
        long hash = key instanceof Long number ? number : KeyEquality.hash(key);
        long mixed = (hash + level * 0x632BE59BD9B4E019L) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 29)) * 0x94D049BB133111EBL;
        return (int) (mixed >>> 40) & (COUNT - 1);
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
    Blocks finish() {
        if (blocks == null) {
            known = null;
            blocks = writer.finish();
        }
        return blocks;
    }

    /** Ends the adding. A bucket can be read any number of times. */
    Iterator<@Nullable Object> read(int bucket) {
        return finish().records(bucket, workspace);
    }

    /** The output of each bucket that some side has pairs in, in turn. The buckets are deleted afterwards. */
    static Iterator<@Nullable Object> process(List<Buckets> sides, IntFunction<Iterator<@Nullable Object>> output) {
        Iterator<Integer> filled = IntStream.range(0, COUNT)
                .filter(bucket -> sides.stream().anyMatch(side -> side.size(bucket) > 0))
                .iterator();
        return Iterators.onEnd(
                Iterators.<Integer, @Nullable Object>flatMap(filled, output::apply),
                () -> sides.forEach(side -> side.writer.close()));
    }
}
