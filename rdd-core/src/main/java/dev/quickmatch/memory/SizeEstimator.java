package dev.quickmatch.memory;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that objects keep alive, from a sample. An object that one estimator has seen before costs
 * nothing, so what records share counts once. It opens no JDK class: their collections are measured from outside.
 */
public final class SizeEstimator {
    private static final int SAMPLES = 16;
    private static final int HASH_ENTRY = 40;

    /** The JVM compresses references in heaps under 32 GiB. */
    public static final int REFERENCE = Runtime.getRuntime().maxMemory() < (30L << 30) ? 4 : 8;

    /** @param weight how many unsampled objects this one stands for */
    private record Visit(Object object, double weight) {}

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Visit> pending = new ArrayDeque<>();

    /** The bytes of the first {@code count} elements, without the array that holds them. */
    public long ofElements(@Nullable Object[] elements, int count) {
        sample(count, index -> elements[index], 1);
        double bytes = 0;
        for (Visit visit = pending.poll(); visit != null; visit = pending.poll()) {
            if (seen.add(visit.object())) {
                bytes += visit.weight() * (double) open(visit.object(), visit.weight());
            }
        }
        return (long) bytes;
    }

    /** Returns the object's own bytes, and queues what it refers to. */
    private long open(Object object, double weight) {
        if (object instanceof String text) {
            boolean wide = text.chars().limit(SAMPLES).anyMatch(c -> c > 0xFF);
            return 24 + Layout.aligned(Layout.ARRAY_HEADER + (long) text.length() * (wide ? 2 : 1));
        }
        Layout layout = Layout.of(object);
        if (layout.isFree) {
            return 0;
        }
        if (object instanceof Object[] elements) {
            sample(elements.length, index -> elements[index], weight);
        }
        for (int i = 0; i < layout.referenceCount(); i++) {
            queue(layout.reference(object, i), weight);
        }
        return layout.ownBytes(object) + (layout.isOpaque ? openFromOutside(object, weight) : 0);
    }

    private long openFromOutside(Object object, double weight) {
        if (object instanceof List<?> list && object instanceof RandomAccess) {
            sample(list.size(), list::get, weight);
            return (long) list.size() * REFERENCE;
        } else if (object instanceof Collection<?> collection) {
            sampleHead(collection, weight);
            return (long) collection.size() * HASH_ENTRY;
        } else if (object instanceof Map<?, ?> map) {
            sampleHead(map.keySet(), weight);
            sampleHead(map.values(), weight);
            return (long) map.size() * HASH_ENTRY;
        } else if (object instanceof Map.Entry<?, ?> entry) {
            queue(entry.getKey(), weight);
            queue(entry.getValue(), weight);
        } else if (object instanceof Optional<?> optional) {
            queue(optional.orElse(null), weight);
        } else if (object instanceof AtomicReference<?> reference) {
            queue(reference.get(), weight);
        }
        return 0;
    }

    private void sampleHead(Collection<?> collection, double weight) {
        try {
            Object[] head = collection.stream().limit(SAMPLES).toArray();
            sample(head.length, index -> head[index], weight * collection.size() / Math.max(1, head.length));
        } catch (ConcurrentModificationException e) {
            // Another task is changing a collection that records share; its entries alone must do.
        }
    }

    /** The first element is visited first and stands only for itself, so what all share is not multiplied. */
    private void sample(int count, IntFunction<@Nullable Object> elements, double weight) {
        int others = Math.min(count - 1, SAMPLES);
        for (int i = 0; i < others; i++) {
            long from = 1 + (long) i * (count - 1) / others;
            long to = 1 + (long) (i + 1) * (count - 1) / others;
            // An uneven offset, so that data with a period is not always hit in the same phase.
            int index = (int) (from + (i * 7919L) % (to - from));
            queue(elements.apply(index), weight * (double) (to - from));
        }
        if (count > 0) {
            queue(elements.apply(0), weight);
        }
    }

    private void queue(@Nullable Object object, double weight) {
        if (object != null) {
            pending.push(new Visit(object, weight));
        }
    }
}
