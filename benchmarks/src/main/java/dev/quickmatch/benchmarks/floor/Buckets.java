package dev.quickmatch.benchmarks.floor;

import dev.quickmatch.benchmarks.input.LongPairs;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import scala.Tuple2;

/** One producer's share of a shuffle: pairs of longs, split by key so that a bucket's table fits the cache. */
public final class Buckets {
    public static final int COUNT = 128;

    /** For each bucket: key, value, key, value. */
    private final long[][] pairs;

    private final int[] lengths = new int[COUNT];

    /** What receives a pair. */
    public interface PairAction {
        void accept(long key, long value);
    }

    /** Leaves a tenth to spare, so that evenly spread pairs are never copied. */
    public Buckets(long expectedPairs) {
        pairs = new long[COUNT][2 * Math.toIntExact(8 + expectedPairs * 11 / 10 / COUNT)];
    }

    /** Generates the pairs on two threads. */
    public static List<Buckets> of(LongPairs input) {
        return TwoThreads.map(LongPairs.PARTITIONS, partition -> {
            Buckets buckets = new Buckets(input.count() / LongPairs.PARTITIONS);
            for (Iterator<Tuple2<Long, Long>> pairs = input.partition(partition); pairs.hasNext(); ) {
                Tuple2<Long, Long> pair = pairs.next();
                buckets.add(pair._1(), pair._2());
            }
            return buckets;
        });
    }

    public static int size(List<Buckets> producers, int bucket) {
        return producers.stream().mapToInt(each -> each.lengths[bucket] / 2).sum();
    }

    public static void forEach(List<Buckets> producers, int bucket, PairAction action) {
        for (Buckets producer : producers) {
            long[] pairs = producer.pairs[bucket];
            int length = producer.lengths[bucket];
            for (int i = 0; i < length; i += 2) {
                action.accept(pairs[i], pairs[i + 1]);
            }
        }
    }

    public void add(long key, long value) {
        int bucket = (int) key & (COUNT - 1);
        int length = lengths[bucket];
        if (length == pairs[bucket].length) {
            pairs[bucket] = Arrays.copyOf(pairs[bucket], 2 * length);
        }
        pairs[bucket][length] = key;
        pairs[bucket][length + 1] = value;
        lengths[bucket] = length + 2;
    }
}
