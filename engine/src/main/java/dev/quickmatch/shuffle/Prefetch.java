package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Java has no instruction that prefetches. A read does the same, as long as its result goes somewhere. */
final class Prefetch {
    private Prefetch() {}

    /** As {@link #of}, for some of an array's objects, whose misses overlap. An index may pass the end. */
    static long ofEach(@Nullable Object[] objects, int[] indexes, int count) {
        long sum = 0;
        for (int i = 0; i < count && objects.length > 0; i++) {
            sum += indexes[i] < objects.length && objects[indexes[i]] instanceof String ? 1 : 0;
        }
        for (int i = 0; i < count && objects.length > 0; i++) {
            sum += indexes[i] < objects.length ? of(objects[indexes[i]]) : 0;
        }
        return sum;
    }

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
