package dev.quickmatch.memory;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Weighs single records: roughly, but so quickly that every record can be weighed. That finds the few large ones that
 * a {@link SizeEstimator}'s sample misses. The same records give the same weights. Used on one thread.
 */
public final class Scales {
    /** Lighter records are left to sampling. */
    public static final int LARGE_BYTES = 1024;

    /** A guess at what a collection spends on an element. */
    public static final int ELEMENT_BYTES = 24;

    private static final int STRING_HEADERS = 40;
    private static final int PAIR_BYTES = 24;
    private static final int MOST_VISITS = 48;
    private static final int FEW_ELEMENTS = 4;
    private static final int REMEMBERED = 16;

    /**
     * What can be known of an object without a look into its collections.
     *
     * @param elements of all its collections together
     */
    public record Extent(long bytes, long elements) {
        public static final Extent NONE = new Extent(0, 0);
    }

    /** The latest large parts. Records that share one are charged for it once. */
    private final @Nullable WeakReference<?>[] recent = new WeakReference<?>[REMEMBERED];

    private int nextRecent;
    private boolean deep;
    private int visitsLeft;
    private long elements;

    /** The bytes that the record adds to those weighed before it. Numbers weigh nothing. */
    public long weigh(@Nullable Object record) {
        if (isNumber(record)) {
            return 0;
        }
        return record instanceof String text && text.length() < LARGE_BYTES
                ? STRING_HEADERS + text.length()
                : walk(record, true);
    }

    public Extent extentOf(@Nullable Object object) {
        return new Extent(walk(object, false), elements);
    }

    private long walk(@Nullable Object root, boolean intoCollections) {
        deep = intoCollections;
        visitsLeft = MOST_VISITS;
        elements = 0;
        return visit(root);
    }

    private long visit(@Nullable Object object) {
        if (object == null || isNumber(object)) {
            return 0;
        } else if (object instanceof String text) {
            return once(object, STRING_HEADERS + (long) text.length());
        } else if (object instanceof byte[] bytes) {
            return once(object, Layout.ARRAY_HEADER + (long) bytes.length);
        } else if (visitsLeft-- <= 0) {
            return 0;
        } else if (object.getClass() == Tuple2.class) {
            Tuple2<?, ?> pair = (Tuple2<?, ?>) object;
            return PAIR_BYTES + visit(pair._1()) + visit(pair._2());
        } else if (object instanceof double[] numbers) {
            return once(object, Layout.ARRAY_HEADER + (long) Double.BYTES * numbers.length);
        } else if (object instanceof Object[] array) {
            return visitAll(object, Arrays.asList(array));
        }
        Layout layout = Layout.of(object);
        if (layout.isFree) {
            return 0;
        }
        long bytes = once(object, layout.ownBytes(object));
        for (int i = 0; i < layout.referenceCount(); i++) {
            bytes += visit(layout.reference(object, i));
        }
        return layout.isOpaque ? bytes + visitFromOutside(object) : bytes;
    }

    private long visitFromOutside(Object object) {
        if (object instanceof Collection<?> collection) {
            return visitAll(object, collection);
        } else if (object instanceof Map<?, ?> map) {
            return visitAll(object, map.entrySet());
        } else if (object instanceof Map.Entry<?, ?> entry) {
            return visit(entry.getKey()) + visit(entry.getValue());
        }
        return object instanceof Optional<?> optional ? visit(optional.orElse(null)) : 0;
    }

    private long visitAll(Object holder, Collection<?> items) {
        int count = items.size();
        elements += count;
        long slots = (long) count * ELEMENT_BYTES;
        if (!deep || count == 0 || once(holder, slots) == 0) {
            return 0;
        }
        try {
            return slots + visitSome(items, count);
        } catch (ConcurrentModificationException e) {
            // Another task is changing a collection that records share.
            return slots;
        }
    }

    /** The first element stands only for itself, so what all share is not multiplied. */
    private long visitSome(Collection<?> items, int count) {
        Iterator<?> head = items.iterator();
        long first = head.hasNext() ? visit(head.next()) : 0;
        int others = Math.min(count - 1, FEW_ELEMENTS);
        long sum = 0;
        for (int i = 1; i <= others && head.hasNext(); i++) {
            sum += visit(
                    items instanceof RandomAccess && items instanceof List<?> list
                            ? list.get((int) ((long) i * (count - 1) / others))
                            : head.next());
        }
        return first + (long) ((double) sum * (count - 1) / Math.max(1, others));
    }

    /** Returns the bytes, or 0 for a large part that was seen lately. */
    private long once(Object part, long bytes) {
        if (bytes < LARGE_BYTES || !deep) {
            return bytes;
        }
        for (WeakReference<?> seen : recent) {
            if (seen != null && seen.get() == part) {
                return 0;
            }
        }
        recent[nextRecent] = new WeakReference<>(part);
        nextRecent = (nextRecent + 1) % REMEMBERED;
        return bytes;
    }

    private static boolean isNumber(@Nullable Object value) {
        return value instanceof Long || value instanceof Integer || value instanceof Double;
    }
}
