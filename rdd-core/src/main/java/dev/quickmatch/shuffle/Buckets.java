package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.KeyEquality;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Pairs split by the hash of their keys, so that each part can be worked on in memory. */
final class Buckets {
    static final int COUNT = 32;

    private final Workspace workspace;
    private final PartitionedWriter writer;
    private final int level;
    private final long[] sizes = new long[COUNT];
    private @Nullable Blocks blocks;

    /** Buckets of one {@code level} agree with each other, and are independent of every other level's. */
    Buckets(Workspace workspace, int level) {
        this.workspace = workspace;
        this.writer = PartitionedWriter.open(workspace, COUNT);
        this.level = level;
    }

    static Buckets of(Iterator<@Nullable Object> pairs, Workspace workspace, int level) {
        Buckets buckets = new Buckets(workspace, level);
        while (pairs.hasNext()) {
            buckets.add(Pairs.of(pairs.next()));
        }
        return buckets;
    }

    void add(Tuple2<?, ?> pair) {
        // Longs that pack two ints often share their own hash.
        long hash = pair._1() instanceof Long number ? number : KeyEquality.hash(pair._1());
        long mixed = (hash + level * 0x632BE59BD9B4E019L) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 29)) * 0x94D049BB133111EBL;
        int bucket = (int) (mixed >>> 40) & (COUNT - 1);
        sizes[bucket]++;
        writer.write(bucket, pair);
    }

    long size(int bucket) {
        return sizes[bucket];
    }

    /** Ends the adding, which frees its buffers. */
    Blocks finish() {
        if (blocks == null) {
            blocks = writer.finish();
        }
        return blocks;
    }

    /** Ends the adding. A bucket can be read any number of times. */
    Iterator<@Nullable Object> read(int bucket) {
        return finish().records(bucket, workspace.codecs());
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
