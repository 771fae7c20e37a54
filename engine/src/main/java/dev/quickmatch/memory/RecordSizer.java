package dev.quickmatch.memory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Weighs a stream of records: the heap that each keeps alive beside those before it. Every object of every record is
 * counted, so a large one is found wherever it is. Only how much the records share is sampled, since to look an object
 * up costs several times as much as to count it. The same records give the same weights. Used on one thread.
 *
 * <ul>
 *   <li>A small record, or a small part of a large one, is added up without look-ups. Now and then one is counted
 *       exactly, and the sums that follow are scaled by how much of it was new.
 *   <li>The other objects of a large record are looked up. Enough of them are remembered that a structure which many
 *       records refer to is soon neither charged nor walked again.
 * </ul>
 */
public final class RecordSizer {
    /** The JVM compresses references in heaps under 32 GiB. */
    public static final int REFERENCE = Runtime.getRuntime().maxMemory() < (30L << 30) ? 4 : 8;

    /** The size from which a record is large. */
    public static final int LARGE_BYTES = 2048;

    public static final int NUMBER_BYTES = 24;

    private static final int LARGE_PART_BYTES = 256;
    private static final int STRING_BYTES = 24;
    private static final int PAIR_BYTES = 24;

    /** The gaps between samples start at nothing, and grow as this share of the bytes so far. */
    private static final int GAPS_PER_TOTAL = 16;

    private static final int LONGEST_SAMPLE_GAP_BYTES = 256 * 1024;
    private static final int LONGEST_REMEMBER_GAP_BYTES = 16 * 1024;

    /**
     * So many objects are remembered of a large record. What records share is mostly reached through one of the objects
     * nearest to their roots.
     */
    private static final int NEAREST = 8;

    private final WeakIdentitySet counted = new WeakIdentitySet();
    private long smallBytes;
    private long nextSampleAt;

    /** The exact bytes of the latest samples, as a multiple of their plain sums. */
    private double scale = 1;

    private long largeBytes;
    private long nextRememberAt;
    private long partsVisited;

    public long weigh(@Nullable Object record) {
        long sum = sumUpTo(record, LARGE_BYTES);
        return record == null ? 0 : sum < LARGE_BYTES ? scaled(record, sum) : walk(record);
    }

    /** A measure of the time that large records have taken. */
    public long partsVisited() {
        return partsVisited;
    }

    /** Whether it reaches {@link #LARGE_BYTES}, with all that it shares. It takes little time however large it is. */
    public static boolean isLarge(@Nullable Object record) {
        return sumUpTo(record, LARGE_BYTES) >= LARGE_BYTES;
    }

    /** Counts an object as often as it is reached, and every char as a byte. It stops at or above the limit. */
    private static long sumUpTo(@Nullable Object object, long limit) {
        if (object == null) {
            return 0;
        } else if (object instanceof String text) {
            return stringBytes(text.length());
        } else if (object instanceof Long || object instanceof Double) {
            return NUMBER_BYTES;
        } else if (object instanceof Integer) {
            return 16;
        }
        return sumFields(object, limit);
    }

    private static long sumFields(Object object, long limit) {
        if (object.getClass() == Tuple2.class && limit > PAIR_BYTES) {
            Tuple2<?, ?> pair = (Tuple2<?, ?>) object;
            long sum = PAIR_BYTES + sumUpTo(pair._1(), limit - PAIR_BYTES);
            return sum + sumUpTo(pair._2(), limit - sum);
        } else if (object instanceof double[] numbers) {
            return ObjectLayout.ARRAY_HEADER + (long) Double.BYTES * numbers.length;
        }
        ObjectLayout layout = ObjectLayout.of(object);
        long sum = layout.ownBytes(object);
        if (object instanceof Object[] array) {
            for (int i = 0; i < array.length && sum < limit; i++) {
                sum += sumUpTo(array[i], limit - sum);
            }
        } else if (layout.isIterated) {
            try {
                for (Iterator<?> parts = ObjectLayout.elements(object); sum < limit && parts.hasNext(); ) {
                    sum += sumUpTo(parts.next(), limit - sum);
                }
            } catch (ConcurrentModificationException e) {
                // Another task is changing a collection that records share.
            }
        }
        for (int i = 0; i < layout.references.length && sum < limit; i++) {
            sum += sumUpTo(layout.references[i].read(object), limit - sum);
        }
        return sum;
    }

    private long scaled(Object small, long sum) {
        smallBytes += sum;
        return smallBytes <= nextSampleAt || sum == 0 ? (long) (scale * (double) sum) : sample(small, sum);
    }

    private long sample(Object small, long sum) {
        long bytes = exactly(small);
        scale += ((double) bytes / (double) sum - scale) / 4;
        long gap = Math.min(LONGEST_SAMPLE_GAP_BYTES, smallBytes / GAPS_PER_TOTAL);
        // Uneven, so that data with a period is not always hit in the same phase.
        nextSampleAt = smallBytes + gap / 2 + ((smallBytes * 0x9E3779B97F4A7C15L) >>> 32) % (gap + 1);
        return bytes;
    }

    private long exactly(Object small) {
        return counted.add(small) ? ownBytes(small) + sumParts(small, this::exactly) : 0;
    }

    /** Breadth first, and without recursion, since a linked structure may be deeper than any stack. */
    private long walk(Object root) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(NEAREST));
        Queue<Object> pending = new ArrayDeque<>();
        List<Object> nearest = new ArrayList<>(NEAREST);
        ToLongFunction<Object> weighOrQueue = part -> {
            partsVisited++;
            long sum = sumUpTo(part, LARGE_PART_BYTES);
            if (sum < LARGE_PART_BYTES) {
                return scaled(part, sum);
            }
            if (!counted.contains(part) && seen.add(part)) {
                pending.add(part);
            }
            return 0;
        };
        long bytes = weighOrQueue.applyAsLong(root);
        boolean remembers = false;
        for (Object object = pending.poll(); object != null; object = pending.poll()) {
            long more = ownBytes(object) + sumParts(object, weighOrQueue);
            bytes += more;
            largeBytes += more;
            if (largeBytes >= nextRememberAt) {
                counted.add(object);
                nextRememberAt = largeBytes + Math.min(LONGEST_REMEMBER_GAP_BYTES, largeBytes / GAPS_PER_TOTAL);
                remembers = true;
            } else if (nearest.size() < NEAREST) {
                nearest.add(object);
            }
        }
        if (remembers) {
            nearest.forEach(counted::add);
        }
        return bytes;
    }

    /** Sums the function over all that the object refers to directly. */
    private static long sumParts(Object object, ToLongFunction<Object> bytesOf) {
        if (object instanceof String) {
            return 0;
        }
        long sum = 0;
        ObjectLayout layout = ObjectLayout.of(object);
        if (object instanceof Object[] array) {
            for (Object part : array) {
                sum += part == null ? 0 : bytesOf.applyAsLong(part);
            }
        } else if (layout.isIterated) {
            try {
                for (Iterator<?> parts = ObjectLayout.elements(object); parts.hasNext(); ) {
                    Object part = parts.next();
                    sum += part == null ? 0 : bytesOf.applyAsLong(part);
                }
            } catch (ConcurrentModificationException e) {
                // Another task is changing a collection that records share.
            }
        }
        for (FieldReader reference : layout.references) {
            Object part = reference.read(object);
            sum += part == null ? 0 : bytesOf.applyAsLong(part);
        }
        return sum;
    }

    private static long ownBytes(Object object) {
        if (!(object instanceof String text)) {
            return ObjectLayout.of(object).ownBytes(object);
        }
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0xFF) {
                return stringBytes(2L * text.length());
            }
        }
        return stringBytes(text.length());
    }

    private static long stringBytes(long contentBytes) {
        return STRING_BYTES + ObjectLayout.aligned(ObjectLayout.ARRAY_HEADER + contentBytes);
    }
}
