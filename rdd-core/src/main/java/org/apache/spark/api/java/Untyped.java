package org.apache.spark.api.java;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.shuffle.KeyOrder;
import java.io.Serializable;
import java.util.Comparator;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.RecordFunctions;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** The one place where the API's types are taken off and put back: the engine's records are plain objects. */
@SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
final class Untyped {
    private Untyped() {}

    static <T extends @Nullable Object> T cast(@Nullable Object value) {
        return (T) value;
    }

    static <T extends @Nullable Object> RecordFunctions<T> records(RDD<T> rdd) {
        return new RecordFunctions<>(rdd);
    }

    static <T> T function(Serializable function) {
        return (T) requireNonNull(function, "The function is null");
    }

    static <T> Optional<T> optional(Option<T> option) {
        return Optional.ofNullable(option.isDefined() ? option.get() : null);
    }

    static <T extends @Nullable Object> ClassTag<T> classTag(Class<?> erased) {
        return ClassTag$.MODULE$.apply(erased);
    }

    static KeyOrder order(Comparator<?> comparator, boolean ascending) {
        return new KeyOrder(requireNonNull(comparator, "The comparator is null"), ascending);
    }
}
