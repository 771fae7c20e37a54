package dev.quickmatch.driver.operations;

import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.plan.Op;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Counts of equal records and keys, and estimates of how many distinct ones there are. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Counting {
    private Counting() {}

    public static <T extends @Nullable Object> Map<T, Long> byValue(RddHandle rdd) {
        return sums(rdd.then(new Op.MapRecords(record -> new Tuple2<>(record, 1L)), false));
    }

    public static <K extends @Nullable Object> Map<K, Long> byKey(RddHandle pairs) {
        return sums(pairs.then(new Op.MapValues(value -> 1L), true));
    }

    /** {@code deviation} is the estimate's relative standard deviation. */
    public static long approxDistinct(RddHandle rdd, double deviation) {
        DistinctSketch empty = new DistinctSketch(DistinctSketch.bitsFor(deviation));
        return ((DistinctSketch) Actions.aggregate(rdd, empty, Counting::add, Counting::merge)).estimate();
    }

    /** Each key with an estimate of its distinct values. */
    public static RddHandle approxDistinctByKey(RddHandle pairs, double deviation, KeyPartitioner partitioner) {
        int bits = DistinctSketch.bitsFor(deviation);
        return pairs.combine(
                        new Op.Combine(value -> new DistinctSketch(bits).add(value), Counting::add, Counting::merge),
                        partitioner)
                .then(new Op.MapValues(sketch -> ((DistinctSketch) sketch).estimate()), true);
    }

    private static <K extends @Nullable Object> Map<K, Long> sums(RddHandle ones) {
        return Actions.collectAsMap(ByKey.reduce(ones, (a, b) -> (Long) a + (Long) b, ones.defaultPartitioner()));
    }

    private static DistinctSketch add(@Nullable Object sketch, @Nullable Object value) {
        return ((DistinctSketch) sketch).add(value);
    }

    private static DistinctSketch merge(@Nullable Object sketch, @Nullable Object other) {
        return ((DistinctSketch) sketch).merge((DistinctSketch) other);
    }
}
