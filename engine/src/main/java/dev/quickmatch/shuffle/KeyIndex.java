package dev.quickmatch.shuffle;

import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.memory.RecordSizer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct keys from 0, in the order of their first appearance. It is a flat table with linear probing, at
 * most half full.
 *
 * <pre>
 * slots[i]:            32 bits of the key's hash | its number + 1      (0: free)
 * words[2n], [2n + 1]: key number n as a {@link PackedKey}
 * objects[n]:          key number n, if it is not packed
 * </pre>
 *
 * A probe touches a key only when the hash matches, and growing touches none.
 */
public final class KeyIndex {
    private static final int FIRST_BITS = 5;

    private long[] slots = new long[1 << FIRST_BITS];
    private int shift = Integer.SIZE - FIRST_BITS;
    private long[] words = new long[1 << FIRST_BITS];
    private @Nullable Object[] objects = {};
    private int size;

    /** What was read ahead. It is kept only so that the JIT keeps the reads. */
    long touched;

    public int size() {
        return size;
    }

    /** The number of a batch's key, which is the former {@link #size} if the key is new. */
    public int numberOf(PairBatch batch, int index) {
        int found = find(batch, index);
        return found >= 0 ? found : insert(batch, index, ~found);
    }

    /** The number of a batch's key, or else the complement of the free slot where it belongs. */
    int find(PairBatch batch, int index) {
        long[] table = slots;
        int hash = batch.hashes[index];
        for (int at = hash >>> shift; ; at = (at + 1) & (table.length - 1)) {
            long slot = table[at];
            if (slot == 0) {
                return ~at;
            }
            if ((int) (slot >>> 32) == hash && matches((int) slot - 1, batch, index)) {
                return (int) slot - 1;
            }
        }
    }

    /**
     * Brings the batch's slots and keys into the processor's cache. No branch waits for a miss, so they overlap.
     *
     * @param likely gets, for each pair, the number that its key probably has, or else some other key's
     */
    void prefetch(PairBatch batch, int[] likely) {
        long[] table = slots;
        int count = batch.size();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += table[batch.hashes[i] >>> shift];
        }
        for (int i = 0; i < count; i++) {
            int hash = batch.hashes[i];
            int at = hash >>> shift;
            long slot = table[at];
            while ((int) (slot >>> 32) != hash && slot != 0) {
                at = (at + 1) & (table.length - 1);
                slot = table[at];
            }
            likely[i] = Math.max(0, (int) slot - 1);
        }
        for (int i = 0; i < count; i++) {
            sum += batch.high[i] == PackedKey.OBJECT ? 0 : words[2 * likely[i]];
        }
        touched = sum + Prefetch.ofEach(objects, likely, count);
    }

    /** Brings the keys of some numbers into the processor's cache, with one pass for each pointer on the way. */
    void prefetchKeys(int[] numbers, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += words[2 * numbers[i]];
        }
        touched = sum + Prefetch.ofEach(objects, numbers, count);
    }

    @Nullable
    Object key(int number) {
        long high = words[2 * number + 1];
        return high == PackedKey.OBJECT ? objects[number] : PackedKey.unpack(words[2 * number], high);
    }

    long arrayBytes() {
        return (long) Long.BYTES * (slots.length + (long) words.length) + (long) RecordSizer.REFERENCE * objects.length;
    }

    /** What the keys from a number on take beside the arrays. */
    long weighFrom(int first, RecordSizer sizer) {
        long bytes = 0;
        for (int number = first; number < Math.min(size, objects.length); number++) {
            bytes += sizer.weigh(objects[number]);
        }
        return bytes;
    }

    /** An object is compared without a look at the words, which would be one more cache miss. */
    private boolean matches(int number, PairBatch batch, int index) {
        long high = batch.high[index];
        if (high != PackedKey.OBJECT) {
            return words[2 * number] == batch.low[index] && words[2 * number + 1] == high;
        }
        Object known = number < objects.length ? objects[number] : null;
        return (known != null || words[2 * number + 1] == high) && KeyEquality.equal(batch.keys[index], known);
    }

    private int insert(PairBatch batch, int index, int at) {
        int number = size++;
        words[2 * number] = batch.low[index];
        words[2 * number + 1] = batch.high[index];
        if (batch.high[index] == PackedKey.OBJECT) {
            if (number >= objects.length) {
                objects = Arrays.copyOf(objects, words.length / 2);
            }
            objects[number] = batch.keys[index];
        }
        slots[at] = (long) batch.hashes[index] << 32 | size;
        if (2 * size == slots.length) {
            grow();
        }
        return number;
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
        words = Arrays.copyOf(words, larger.length);
    }
}
