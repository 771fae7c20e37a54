package dev.quickmatch.operations;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.KeyEquality;
import dev.quickmatch.driver.Actions;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RangePartitioner;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.shuffle.Pairs;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Operations on pairs that are made of combining and grouping. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class ByKey {
    private ByKey() {}

    /** The zero is copied now, and again for each key of each partition. */
    public static Dataset aggregate(
            Dataset pairs,
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge,
            Partitioner partitioner) {
        Constant start = new Constant(zero, pairs);
        return pairs.combine(new Op.Combine(value -> add.call(start.copy(), value), add, merge), partitioner);
    }

    public static Dataset subtract(Dataset pairs, Dataset others, Partitioner partitioner) {
        Dataset keys = others.then(new Op.MapValues(value -> null), true);
        return pairs.byKey(new Op.Group(), partitioner, keys)
                .then(
                        new Op.FlatMapValues(
                                groups -> (side(groups, 1).isEmpty() ? side(groups, 0) : List.of()).iterator()),
                        true);
    }

    /** Where the partitioner is the one that has placed the records as pairs, it still sees only their keys. */
    public static Dataset subtractRecords(Dataset records, Dataset others, Partitioner partitioner) {
        Partitioner placing = partitioner.equals(records.partitioner()) ? new ByKeyOfPair(partitioner) : partitioner;
        return keys(subtract(asKeys(records), asKeys(others), placing));
    }

    public static Dataset intersectRecords(Dataset records, Dataset others) {
        Dataset left = asKeys(records);
        Dataset right = asKeys(others);
        return keys(left.byKey(new Op.Group(), left.defaultPartitioner(right), right)
                .then(
                        new Op.Filter(pair -> !side(Pairs.of(pair)._2(), 0).isEmpty()
                                && !side(Pairs.of(pair)._2(), 1).isEmpty()),
                        true));
    }

    /** The partitioner of a subtraction that names none. */
    public static Partitioner ownPartitioner(Dataset data) {
        return Objects.requireNonNullElseGet(data.partitioner(), () -> new HashPartitioner(data.partitions()));
    }

    /** Reads only the key's partition, if a partitioner tells which that is. */
    public static <V extends @Nullable Object> List<V> lookup(Dataset pairs, @Nullable Object key) {
        Constant wanted = new Constant(key, pairs);
        Dataset values = pairs.then(
                new Op.MapPartitions((index, all) -> {
                    Object copy = wanted.copy();
                    return Iterators.flatMap(
                            all,
                            pair -> KeyEquality.equal(copy, Pairs.of(pair)._1())
                                    ? Collections.singleton(Pairs.of(pair)._2()).iterator()
                                    : Collections.emptyIterator());
                }),
                false);
        Partitioner partitioner = pairs.partitioner();
        return partitioner == null || pairs.partitions() == 0
                ? Actions.collect(values)
                : Actions.<V>collectPartitions(values, partitioner.getPartition(key))
                        .get(0);
    }

    /** Both bounds are included. Of an RDD that is sorted in this order, only the partitions in the range remain. */
    public static Dataset filterByRange(Dataset pairs, KeyOrder order, @Nullable Object lower, @Nullable Object upper) {
        Dataset candidates = pairs;
        if (pairs.partitioner() instanceof RangePartitioner ranges
                && Objects.equals(ranges.order().comparator(), order.comparator())) {
            int first = ranges.getPartition(lower);
            int last = ranges.getPartition(upper);
            candidates = pairs.gather(new Op.Gather(IntStream.rangeClosed(Math.min(first, last), Math.max(first, last))
                    .mapToObj(partition -> new int[] {partition})
                    .toArray(int[][]::new)));
        }
        Constant bounds = new Constant(new Tuple2<>(lower, upper), pairs);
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

    @SuppressWarnings("unchecked") // It is only read.
    private static Collection<Object> side(@Nullable Object groups, int index) {
        return (Collection<Object>) Pairs.of(groups).productElement(index);
    }

    private static Dataset asKeys(Dataset records) {
        return records.then(new Op.MapRecords(record -> new Tuple2<>(record, null)), false);
    }

    private static Dataset keys(Dataset pairs) {
        return pairs.then(new Op.MapRecords(pair -> Pairs.of(pair)._1()), false);
    }

    private static final class ByKeyOfPair extends Partitioner {
        private static final long serialVersionUID = 1L;

        private final Partitioner ofKeys;

        ByKeyOfPair(Partitioner ofKeys) {
            this.ofKeys = ofKeys;
        }

        @Override
        public int numPartitions() {
            return ofKeys.numPartitions();
        }

        @Override
        public int getPartition(@Nullable Object record) {
            return ofKeys.getPartition(record instanceof Tuple2<?, ?> pair ? pair._1() : record);
        }
    }
}
