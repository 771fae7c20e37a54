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

    /** Whether it is one of the common values that nothing can change. */
    static boolean isScalar(@Nullable Object value) {
        return isSmallScalar(value) || value instanceof String;
    }

    static boolean isSmallScalar(@Nullable Object value) {
        return value == null || value instanceof Long || value instanceof Integer || value instanceof Double;
    }
}
