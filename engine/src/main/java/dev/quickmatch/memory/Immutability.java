package dev.quickmatch.memory;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Finds the small values that a program cannot reuse for its next record, since all their fields are final. */
public final class Immutability {
    private static final int MAX_DEPTH = 3;

    private Immutability() {}

    /** False too for a value whose parts nest deeply. */
    public static boolean isImmutable(@Nullable Object value) {
        return isImmutable(value, MAX_DEPTH);
    }

    private static boolean isImmutable(@Nullable Object value, int depth) {
        return value == null
                || value instanceof String
                || value instanceof Long
                || value instanceof Integer
                || value instanceof Double
                || value.getClass() == BigDecimal.class
                || (depth > 0 && hasImmutableParts(value, depth - 1));
    }

    private static boolean hasImmutableParts(Object value, int depth) {
        if (value.getClass() == Tuple2.class) {
            Tuple2<?, ?> pair = (Tuple2<?, ?>) value;
            return isImmutable(pair._1(), depth) && isImmutable(pair._2(), depth);
        }
        ObjectLayout layout = ObjectLayout.of(value);
        if (!layout.isFrozen) {
            return false;
        }
        for (FieldReader reference : layout.references) {
            if (!isImmutable(reference.read(value), depth)) {
                return false;
            }
        }
        return true;
    }
}
