package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.Pairs;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Operations on pairs that are made of combining and grouping. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class ByKey {
    private interface Equality extends Serializable {
        boolean test(@Nullable Object key, @Nullable Object wanted);
    }

    private ByKey() {}

    public static RddHandle reduce(
            RddHandle pairs, Function2<@Nullable Object, @Nullable Object, ?> function, KeyPartitioner partitioner) {
        return pairs.combine(new Op.Combine(null, function, function), partitioner);
    }

    /** Without {@code mapSide}, the pairs are shuffled as they are, and combined only afterwards. */
    public static RddHandle combine(RddHandle pairs, Op.Combine combine, KeyPartitioner partitioner, boolean mapSide) {
        return (mapSide ? pairs : pairs.partitionBy(partitioner)).combine(combine, partitioner);
    }

    /** Each key with its values. With {@code others}, each key of any of them, with a tuple of its values in each. */
    public static RddHandle group(RddHandle pairs, KeyPartitioner partitioner, RddHandle... others) {
        return pairs.byKey(new Op.Group(), partitioner, others);
    }

    /** The zero is copied now, and again for each key of each partition. */
    public static RddHandle aggregate(
            RddHandle pairs,
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge,
            KeyPartitioner partitioner) {
        CapturedRecord start = new CapturedRecord(zero, pairs);
        return pairs.combine(new Op.Combine(value -> add.call(start.copy(), value), add, merge), partitioner);
    }

    public static RddHandle subtract(RddHandle pairs, RddHandle others, KeyPartitioner partitioner) {
        RddHandle keys = others.then(new Op.MapValues(value -> null), true);
        return pairs.byKey(new Op.Group(), partitioner, keys)
                .then(
                        new Op.FlatMapValues(
                                groups -> (side(groups, 1).isEmpty() ? side(groups, 0) : List.of()).iterator()),
                        true);
    }

    /**
     * A partitioner that has placed the records as pairs is still given only their keys, though whole records are
     * compared.
     */
    public static RddHandle subtractRecords(RddHandle records, RddHandle others, KeyPartitioner partitioner) {
        KeyPartitioner placing = partitioner.equals(records.partitioner()) ? new ByKeyOfPair(partitioner) : partitioner;
        return keys(subtract(asKeys(records), asKeys(others), placing));
    }

    /** Without a partitioner, the records are hashed into the default number of partitions. */
    public static RddHandle intersectRecords(
            RddHandle records, RddHandle others, @Nullable KeyPartitioner partitioner) {
        RddHandle left = asKeys(records);
        RddHandle right = asKeys(others);
        return keys(left.byKey(
                        new Op.Group(), partitioner != null ? partitioner : left.defaultPartitioner(right), right)
                .then(
                        new Op.Filter(pair -> !side(Pairs.of(pair)._2(), 0).isEmpty()
                                && !side(Pairs.of(pair)._2(), 1).isEmpty()),
                        true));
    }

    /** The partitioner of a subtraction that names none. */
    public static KeyPartitioner ownPartitioner(RddHandle rdd) {
        return Objects.requireNonNullElseGet(rdd.partitioner(), () -> new KeyHashPartitioner(rdd.partitions()));
    }

    /** Reads only the key's partition, if a partitioner tells which that is. As in Spark, it asks each pair's key whether it
     * equals the wanted one, and not the reverse. */
    public static <V extends @Nullable Object> List<V> lookup(RddHandle pairs, @Nullable Object key) {
        return lookup(pairs, key, KeyEquality::equal);
    }

    public static <V extends @Nullable Object> List<V> lookupInScala(RddHandle pairs, @Nullable Object key) {
        return lookup(pairs, key, KeyEquality::equalInScala);
    }

    private static <V extends @Nullable Object> List<V> lookup(
            RddHandle pairs, @Nullable Object key, Equality areEqual) {
        CapturedRecord wanted = new CapturedRecord(key, pairs);
        RddHandle values = pairs.then(
                new Op.MapPartitions((index, all) -> {
                    Object copy = wanted.copy();
                    return Iterators.flatMap(
                            all,
                            pair -> areEqual.test(Pairs.of(pair)._1(), copy)
                                    ? Collections.singleton(Pairs.of(pair)._2()).iterator()
                                    : Collections.emptyIterator());
                }),
                false);
        KeyPartitioner partitioner = pairs.partitioner();
        return partitioner == null || pairs.partitions() == 0
                ? Actions.collect(values)
                : Actions.<V>collectPartitions(values, partitioner.getPartition(key))
                        .get(0);
    }

    @SuppressWarnings("unchecked") // It is only read.
    private static Collection<Object> side(@Nullable Object groups, int index) {
        return (Collection<Object>) Pairs.of(groups).productElement(index);
    }

    private static RddHandle asKeys(RddHandle records) {
        return records.then(new Op.MapRecords(record -> new Tuple2<>(record, null)), false);
    }

    private static RddHandle keys(RddHandle pairs) {
        return pairs.then(new Op.MapRecords(pair -> Pairs.of(pair)._1()), false);
    }

    private static final class ByKeyOfPair implements KeyPartitioner {
        private static final long serialVersionUID = 1L;

        private final KeyPartitioner ofKeys;

        ByKeyOfPair(KeyPartitioner ofKeys) {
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
