package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The halves of a keyed record. */
public final class Pairs {
    private Pairs() {}

    public static Tuple2<?, ?> of(@Nullable Object record) {
        if (record == null) {
            throw new NullPointerException("A pair RDD holds null in place of a Tuple2");
        }
        return (Tuple2<?, ?>) record;
    }

    /** Only its halves belong to a shuffle: what a subclass adds to a pair does not travel. */
    public static Tuple2<?, ?> plain(Tuple2<?, ?> pair) {
        return pair.getClass() == Tuple2.class ? pair : new Tuple2<>(pair._1(), pair._2());
    }

    /** Whether it is one of the common values that nothing can change. */
    static boolean isScalar(@Nullable Object value) {
        return isSmallScalar(value) || value instanceof String;
    }

    static boolean isSmallScalar(@Nullable Object value) {
        return value == null || value instanceof Long || value instanceof Integer || value instanceof Double;
    }
}
