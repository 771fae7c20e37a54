package dev.quickmatch.codec;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sizes the copy of a {@code HashMap} or {@code HashSet} so that it iterates as the original did. A task that runs
 * again may get the original where the first attempt got a copy, and must deal its records out alike.
 */
final class HashOrder {
    private static final int DEFAULT_BUCKETS = 16;

    /** A table is made no sparser than this, so that a copy stays about as small as its elements. */
    private static final int SPARSEST = 64;

    private static final int ALWAYS_AFFORDABLE_BUCKETS = 1024;

    private HashOrder() {}

    /** The number of buckets in which these keys, added in this order, keep it. */
    static int bucketsFor(@Nullable Object[] keys) {
        int least = Integer.highestOneBit((int) Math.min(1 << 30, Math.max(1, 2 * Math.ceil(keys.length / 0.75) - 1)));
        int usual = Math.max(DEFAULT_BUCKETS, least);
        if (areInOrder(keys, usual)) {
            return usual;
        }
        long most = Math.min(1 << 30, Math.max(ALWAYS_AFFORDABLE_BUCKETS, (long) SPARSEST * least));
        for (long buckets = least; buckets <= most; buckets *= 2) {
            if (areInOrder(keys, (int) buckets)) {
                return (int) buckets;
            }
        }
        return usual;
    }

    private static boolean areInOrder(@Nullable Object[] keys, int buckets) {
        int last = 0;
        for (Object key : keys) {
            int hash = Objects.hashCode(key);
            int bucket = (hash ^ (hash >>> 16)) & (buckets - 1);
            if (bucket < last) {
                return false;
            }
            last = bucket;
        }
        return true;
    }
}
