package dev.quickmatch.shuffle;

import dev.quickmatch.codec.KeyEquality;
import dev.quickmatch.memory.SizeEstimator;
import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct keys from 0, in the order of their first appearance. It is a flat table with linear probing, at
 * most half full.
 *
 * <pre>
 * slot: 32 bits of the key's spread hash | its number + 1      (0: free)
 * </pre>
 *
 * A probe touches a key only when the hash matches, and growing touches none.
 */
public final class KeyIndex {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final int FIRST_BITS = 5;

    private final Column keys;
    private long[] slots = new long[1 << FIRST_BITS];
    private int shift = Integer.SIZE - FIRST_BITS;

    KeyIndex(boolean unbox) {
        keys = new Column(unbox);
    }

    public int size() {
        return keys.size();
    }

    /** The key's number, which is the former {@link #size} if the key is new. */
    public int numberOf(@Nullable Object key) {
        int hash = spread(key);
        int found = probe(key, hash);
        return found >= 0 ? found : insert(key, hash, ~found);
    }

    /** The key's number, or a negative one if it is absent. */
    int find(@Nullable Object key) {
        return probe(key, spread(key));
    }

    @Nullable
    Object key(int number) {
        return keys.get(number);
    }

    long estimateBytes(SizeEstimator estimator) {
        return 2L * Long.BYTES * slots.length + keys.estimateBytes(estimator);
    }

    /** A long's own hash is the same for many that pack two ints, so all its bits are used. */
    static int spread(@Nullable Object key) {
        long hash = key instanceof Long number ? number ^ (number >>> 32) * 31 : KeyEquality.hash(key);
        return (int) ((hash * GOLDEN_RATIO) >>> 32);
    }

    /** Returns the key's number, or the complement of the free slot where it belongs. */
    private int probe(@Nullable Object key, int hash) {
        long[] table = slots;
        for (int at = hash >>> shift; ; at = (at + 1) & (table.length - 1)) {
            long slot = table[at];
            if (slot == 0) {
                return ~at;
            }
            if ((int) (slot >>> 32) == hash && matches((int) slot - 1, key)) {
                return (int) slot - 1;
            }
        }
    }

    private boolean matches(int number, @Nullable Object key) {
        if (keys.holdsLongs()) {
            return key instanceof Long value && value == keys.bitsAt(number);
        } else if (keys.holdsInts()) {
            return key instanceof Integer value && value == keys.bitsAt(number);
        }
        return KeyEquality.equal(key, keys.get(number));
    }

    private int insert(@Nullable Object key, int hash, int at) {
        keys.add(key);
        slots[at] = (long) hash << 32 | keys.size();
        if (2 * keys.size() > slots.length) {
            grow();
        }
        return keys.size() - 1;
    }

    private void grow() {
        long[] larger = new long[2 * slots.length];
        shift--;
        for (long slot : slots) {
            if (slot != 0) {
                int at = (int) (slot >>> 32) >>> shift;
                while (larger[at] != 0) {
                    at = (at + 1) & (larger.length - 1);
                }
                larger[at] = slot;
            }
        }
        slots = larger;
    }
}
