package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Turns a key's two groups into the pairs of an outer join. A group may exceed the heap, so neither is copied. */
final class OuterJoins {
    private OuterJoins() {}

    static <V extends @Nullable Object, W extends @Nullable Object> Iterator<Tuple2<V, Optional<W>>> left(
            Tuple2<Iterable<V>, Iterable<W>> groups) {
        return product(groups._1(), optional(groups._2()));
    }

    static <V extends @Nullable Object, W extends @Nullable Object> Iterator<Tuple2<Optional<V>, W>> right(
            Tuple2<Iterable<V>, Iterable<W>> groups) {
        return product(optional(groups._1()), groups._2());
    }

    static <V extends @Nullable Object, W extends @Nullable Object> Iterator<Tuple2<Optional<V>, Optional<W>>> full(
            Tuple2<Iterable<V>, Iterable<W>> groups) {
        return product(optional(groups._1()), optional(groups._2()));
    }

    private static <A extends @Nullable Object, B extends @Nullable Object> Iterator<Tuple2<A, B>> product(
            Iterable<A> left, Iterable<B> right) {
        return Iterators.flatMap(
                left.iterator(), first -> Iterators.map(right.iterator(), second -> new Tuple2<>(first, second)));
    }

    private static <T extends @Nullable Object> Iterable<Optional<T>> optional(Iterable<T> group) {
        if (((Collection<?>) group).isEmpty()) {
            return List.of(Optional.empty());
        }
        return () -> Iterators.map(
                group.iterator(),
                value -> Optional.of(
                        requireNonNull(
                                value,
                                "An outer join cannot tell a null value from an absent one. Filter it out, or map it to another value.")));
    }
}
