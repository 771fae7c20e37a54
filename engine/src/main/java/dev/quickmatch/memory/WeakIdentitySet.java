package dev.quickmatch.memory;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A set of objects by identity that keeps none of them alive. A flat table, at most half full. Used on one thread. */
final class WeakIdentitySet {
    private static final int MIN_SLOTS = 16;

    private static final class Entry extends WeakReference<Object> {
        final int hash;

        Entry(Object object, int hash) {
            super(object);
            this.hash = hash;
        }
    }

    private @Nullable Entry[] slots = new Entry[MIN_SLOTS];
    private int size;

    boolean contains(Object object) {
        return slots[slotOf(object, System.identityHashCode(object))] != null;
    }

    /** Returns whether the object is new. */
    boolean add(Object object) {
        int hash = System.identityHashCode(object);
        int at = slotOf(object, hash);
        if (slots[at] != null) {
            return false;
        }
        slots[at] = new Entry(object, hash);
        if (2 * ++size > slots.length) {
            rebuild();
        }
        return true;
    }

    /** The object's slot, or the free one where it belongs. */
    private int slotOf(Object object, int hash) {
        for (int at = hash & (slots.length - 1); ; at = (at + 1) & (slots.length - 1)) {
            Entry entry = slots[at];
            if (entry == null || (entry.hash == hash && entry.refersTo(object))) {
                return at;
            }
        }
    }

    private void rebuild() {
        Entry[] live = Arrays.stream(slots)
                .filter(Objects::nonNull)
                .filter(entry -> !entry.refersTo(null))
                .toArray(Entry[]::new);
        size = live.length;
        slots = new Entry[Math.max(MIN_SLOTS, 4 * Integer.highestOneBit(size + size / 2))];
        for (Entry entry : live) {
            // No entry refers to this set, so the search ends at a free slot.
            slots[slotOf(this, entry.hash)] = entry;
        }
    }
}
