package dev.quickmatch.shuffle;

import java.io.Serializable;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * An order of keys.
 *
 * @param comparator null for the natural order
 */
public record KeyOrder(@Nullable Comparator<?> comparator, boolean ascending)
        implements Comparator<@Nullable Object>, Serializable {

    @Override
    public int compare(@Nullable Object a, @Nullable Object b) {
        return ascending ? compareAscending(a, b) : compareAscending(b, a);
    }

    @SuppressWarnings("unchecked") // The API's signatures tie the comparator to the keys.
    public int compareAscending(@Nullable Object a, @Nullable Object b) {
        if (comparator != null) {
            return ((Comparator<@Nullable Object>) comparator).compare(a, b);
        }
        if (a == null || b == null) {
            throw new NullPointerException("A null key has no natural order. Filter it out, or give a comparator.");
        }
        return ((Comparable<Object>) a).compareTo(b);
    }
}
