package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.shuffle.Pairs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Actions that shrink each partition before its result travels. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Reductions {
    private Reductions() {}

    /** The first {@code count} records in an order. Of equal ones, the earlier comes first. */
    public static <T extends @Nullable Object> List<T> least(RddHandle rdd, int count, KeyOrder order) {
        if (count < 0) {
            throw new IllegalArgumentException("The number of records cannot be negative, but is " + count);
        }
        if (count == 0) {
            return new ArrayList<>();
        }
        RddHandle candidates = rdd.then(
                new Op.MapPartitions((index, all) -> least(all, count, order).iterator()), false);
        return least(Actions.<T>fetch(candidates), count, order);
    }

    /** The first of the greatest records. */
    public static @Nullable Object max(RddHandle rdd, Comparator<@Nullable Object> comparator) {
        return Actions.reduce(rdd, (a, b) -> comparator.compare(a, b) >= 0 ? a : b);
    }

    /** The first of the least records. */
    public static @Nullable Object min(RddHandle rdd, Comparator<@Nullable Object> comparator) {
        return Actions.reduce(rdd, (a, b) -> comparator.compare(a, b) <= 0 ? a : b);
    }

    /**
     * Sorts and trims a buffer whenever it holds twice the count. Most records are dropped after one comparison with
     * its last.
     */
    private static <T extends @Nullable Object> List<T> least(Iterator<T> records, int count, KeyOrder order) {
        List<T> best = new ArrayList<>();
        boolean full = false;
        while (records.hasNext()) {
            T record = records.next();
            if (!full || order.compare(record, best.get(count - 1)) < 0) {
                best.add(record);
                if (best.size() >= 2L * count) {
                    sortAndTrim(best, count, order);
                    full = true;
                }
            }
        }
        sortAndTrim(best, count, order);
        return best;
    }

    private static <T extends @Nullable Object> void sortAndTrim(List<T> best, int count, KeyOrder order) {
        best.sort(order);
        best.subList(Math.min(count, best.size()), best.size()).clear();
    }

    public static @Nullable Object treeReduce(
            RddHandle rdd, Function2<@Nullable Object, @Nullable Object, ?> function, int depth) {
        RddHandle partials = rdd.then(
                new Op.MapPartitions((index, all) ->
                        all.hasNext() ? only(fold(all.next(), all, function)) : Collections.emptyIterator()),
                false);
        return Actions.reduce(mergeLevels(partials, new Op.Combine(null, function, function), depth, false), function);
    }

    /**
     * Each partition starts from its own copy of the zero. So does each partial result on its way up a level, and the
     * last merge, since a program whose zero is not neutral can tell.
     */
    public static @Nullable Object treeAggregate(
            RddHandle rdd,
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge,
            int depth,
            boolean endOnExecutor) {
        CapturedRecord start = new CapturedRecord(zero, rdd);
        RddHandle partials = rdd.then(new Op.MapPartitions((index, all) -> only(fold(start.copy(), all, add))), false);
        Op.Combine upwards = new Op.Combine(partial -> merge.call(start.copy(), partial), merge, merge);
        Iterator<@Nullable Object> results = Actions.fetch(mergeLevels(partials, upwards, depth, endOnExecutor)
                .then(new Op.MapPartitions((index, all) -> only(fold(start.copy(), all, merge))), false));
        return Actions.merge(rdd, rdd.context.codecs().copy(zero), results, merge);
    }

    /** Merges neighbours on executors, level by level, so that the order of the merges is the partitions'. */
    private static RddHandle mergeLevels(RddHandle partials, Op.Combine merge, int depth, boolean toOne) {
        if (depth < 1) {
            throw new IllegalArgumentException("The depth of the tree must be at least 1, but is " + depth);
        }
        int fanIn = Math.max(2, (int) Math.ceil(Math.pow(partials.partitions(), 1.0 / depth)));
        RddHandle level = partials;
        // A level is added while it and the driver together would merge fewer results than the driver alone.
        while (level.partitions() > fanIn + (level.partitions() + fanIn - 1) / fanIn) {
            level = mergeInto(level.partitions() / fanIn, level, merge);
        }
        return toOne && level.partitions() > 1 ? mergeInto(1, level, merge) : level;
    }

    private static RddHandle mergeInto(int partitions, RddHandle partials, Op.Combine merge) {
        int before = partials.partitions();
        return partials.then(
                        new Op.MapPartitions((index, all) -> Iterators.map(
                                all, value -> new Tuple2<>((int) ((long) index * partitions / before), value))),
                        false)
                .combine(merge, new KeyHashPartitioner(partitions))
                .then(new Op.MapRecords(pair -> Pairs.of(pair)._2()), false);
    }

    private static @Nullable Object fold(
            @Nullable Object first,
            Iterator<@Nullable Object> rest,
            Function2<@Nullable Object, @Nullable Object, ?> function)
            throws Exception {
        Object value = first;
        while (rest.hasNext()) {
            value = function.call(value, rest.next());
        }
        return value;
    }

    private static Iterator<@Nullable Object> only(@Nullable Object value) {
        return Collections.singleton(value).iterator();
    }
}
