package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Java has no instruction that prefetches. A read does the same, as long as its result goes somewhere. */
final class Prefetch {
    private Prefetch() {}

    /** Reads an object's class, a string's chars, and the same of a pair's halves. The result means nothing. */
    static int of(@Nullable Object object) {
        return object != null && object.getClass() == Tuple2.class
                ? ofLeaf(((Tuple2<?, ?>) object)._1()) + ofLeaf(((Tuple2<?, ?>) object)._2())
                : ofLeaf(object);
    }

    private static int ofLeaf(@Nullable Object object) {
        return object instanceof String text && !text.isEmpty() ? text.charAt(text.length() - 1) : 0;
    }
}
