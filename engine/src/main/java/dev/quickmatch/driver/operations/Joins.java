package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.Pairs;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Joins of two RDDs of pairs. A key's values may exceed the heap, so no group is copied. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Joins {
    /** Whose keys an outer join keeps though the other side lacks them. */
    public enum Outer {
        LEFT,
        RIGHT,
        FULL
    }

    private Joins() {}

    /** An inner join, which is quickest when the right side is the smaller. */
    public static RddHandle inner(RddHandle left, RddHandle right, KeyPartitioner partitioner) {
        return left.byKey(new Op.Join(), partitioner, right);
    }

    public static RddHandle outer(
            RddHandle left, RddHandle right, KeyPartitioner partitioner, Outer kind, OptionalType optionals) {
        FlatMapFunction<@Nullable Object, Tuple2<?, ?>> pairUp = groups -> {
            Collection<?> lefts = (Collection<?>) Pairs.of(groups)._1();
            Collection<?> rights = (Collection<?>) Pairs.of(groups)._2();
            return product(
                    kind == Outer.LEFT ? lefts : optional(lefts, optionals),
                    kind == Outer.RIGHT ? rights : optional(rights, optionals));
        };
        return ByKey.group(left, partitioner, right).then(new Op.FlatMapValues(pairUp), true);
    }

    private static Iterator<Tuple2<?, ?>> product(Iterable<?> left, Iterable<?> right) {
        return Iterators.flatMap(
                left.iterator(), first -> Iterators.map(right.iterator(), second -> new Tuple2<>(first, second)));
    }

    private static Iterable<Object> optional(Collection<?> group, OptionalType optionals) {
        return group.isEmpty()
                ? List.of(optionals.absent())
                : () -> Iterators.map(group.iterator(), optionals::present);
    }
}
