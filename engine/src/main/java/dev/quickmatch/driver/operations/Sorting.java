package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.plan.KeyRangePartitioner;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RangePartitioning;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.shuffle.Pairs;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Operations on pairs by the order of their keys. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Sorting {
    private Sorting() {}

    /** Ranges of about equal weight, for {@link RddHandle#sortWithin}. Runs a job now to sample the keys. */
    public static KeyRangePartitioner ranges(RddHandle pairs, KeyOrder order, int partitions) {
        if (partitions < 0) {
            throw new IllegalArgumentException("The number of partitions cannot be negative, but is " + partitions);
        }
        List<KeyRangePartitioner.Sample> samples = partitions <= 1
                ? List.of()
                : Actions.collect(pairs.then(KeyRangePartitioner.sampling(partitions, pairs.partitions()), false));
        return KeyRangePartitioner.of(samples, partitions, order, pairs.context.codecs());
    }

    /** Both bounds are included. Of an RDD that is sorted in this order, only the partitions in the range remain. */
    public static RddHandle filterByRange(
            RddHandle pairs, KeyOrder order, @Nullable Object lower, @Nullable Object upper) {
        RddHandle candidates = pairs;
        if (pairs.partitioner() instanceof RangePartitioning ranges
                && Objects.equals(ranges.order().comparator(), order.comparator())) {
            int first = ranges.getPartition(lower);
            int last = ranges.getPartition(upper);
            candidates = pairs.gather(new Op.Gather(IntStream.rangeClosed(Math.min(first, last), Math.max(first, last))
                    .mapToObj(partition -> new int[] {partition})
                    .toArray(int[][]::new)));
        }
        CapturedRecord bounds = new CapturedRecord(new Tuple2<>(lower, upper), pairs);
        return candidates.then(
                new Op.MapPartitions((index, all) -> {
                    Tuple2<?, ?> range = Pairs.of(bounds.copy());
                    return Iterators.flatMap(
                            all,
                            pair -> order.compare(Pairs.of(pair)._1(), range._1()) >= 0
                                            && order.compare(Pairs.of(pair)._1(), range._2()) <= 0
                                    ? Collections.singleton(pair).iterator()
                                    : Collections.emptyIterator());
                }),
                true);
    }
}
