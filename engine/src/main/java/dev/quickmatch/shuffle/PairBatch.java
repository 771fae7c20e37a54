package dev.quickmatch.shuffle;

import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.memory.RecordSizer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A few pairs on their way to a table, with their keys packed and hashed.
 *
 * <p>A look-up in a large table is a chain of cache misses. Those of one batch do not depend on each other, so the
 * table can have them all in flight at once, which is many times quicker than one after another.
 */
public final class PairBatch {
    static final int CAPACITY = 32;

    /** The index of the pair that is set aside. */
    private static final int ASIDE = CAPACITY;

    final long[] low = new long[CAPACITY + 1];
    final long[] high = new long[CAPACITY + 1];
    final int[] hashes = new int[CAPACITY + 1];

    /** Set only where the key is not packed. */
    final @Nullable Object[] keys = new Object[CAPACITY + 1];

    private final @Nullable Object[] values = new Object[CAPACITY + 1];
    private final boolean pack;
    private int size;
    private boolean holdsLarge;

    PairBatch(boolean pack) {
        this.pack = pack;
    }

    public int size() {
        return size;
    }

    public @Nullable Object value(int index) {
        return values[index];
    }

    void add(@Nullable Object key, @Nullable Object value) {
        int at = size++;
        values[at] = value;
        if (pack && key instanceof Long number) {
            put(at, number, PackedKey.LONG);
        } else if (pack && key instanceof Integer number) {
            put(at, number, PackedKey.INT);
        } else if (!(pack && key instanceof String text && tryPut(at, text))) {
            keys[at] = key;
            low[at] = 0;
            high[at] = PackedKey.OBJECT;
            hashes[at] = PackedKey.hash(KeyEquality.hash(key), 0);
        }
    }

    /** Whether the last pair's value or key is too large to wait, or to stay once the batch is cleared. */
    boolean isLastLarge(boolean valueIsLarge) {
        int at = size - 1;
        if (valueIsLarge || (high[at] == PackedKey.OBJECT && RecordSizer.isLarge(keys[at]))) {
            holdsLarge = true;
            return true;
        }
        return false;
    }

    /** Takes the last pair out, until {@link #putBack}. */
    void setLastAside() {
        move(--size, ASIDE);
    }

    void putBack() {
        move(ASIDE, size++);
        holdsLarge = true;
    }

    /** Empties the batch. References to small pairs stay until they are overwritten. */
    void clear() {
        if (holdsLarge) {
            Arrays.fill(keys, 0, size, null);
            Arrays.fill(values, 0, size, null);
            holdsLarge = false;
        }
        size = 0;
    }

    private void move(int from, int to) {
        low[to] = low[from];
        high[to] = high[from];
        hashes[to] = hashes[from];
        keys[to] = keys[from];
        values[to] = values[from];
        keys[from] = null;
        values[from] = null;
    }

    private boolean tryPut(int at, String text) {
        int length = text.length();
        if (length > PackedKey.MAX_CHARS) {
            return false;
        } else if (length > 0 && text.charAt(0) > 0xFF) {
            return tryPutWide(at, text);
        }
        long first = 0;
        long second = 0;
        int seen = 0;
        // Backwards, as a shift through both words, so that the loop has no branch but its end.
        for (int i = length - 1; i >= 0; i--) {
            char c = text.charAt(i);
            seen |= c;
            second = second << Byte.SIZE | first >>> (Long.SIZE - Byte.SIZE);
            first = first << Byte.SIZE | c;
        }
        put(at, first, second | (long) length << PackedKey.TAG_SHIFT);
        return seen <= 0xFF || tryPutWide(at, text);
    }

    private boolean tryPutWide(int at, String text) {
        int length = text.length();
        if (length > PackedKey.MAX_WIDE_CHARS) {
            return false;
        }
        long first = 0;
        long second = 0;
        for (int i = length - 1; i >= 0; i--) {
            second = second << Character.SIZE | first >>> (Long.SIZE - Character.SIZE);
            first = first << Character.SIZE | text.charAt(i);
        }
        put(at, first, second | (long) (PackedKey.WIDE + length) << PackedKey.TAG_SHIFT);
        return true;
    }

    private void put(int at, long first, long second) {
        low[at] = first;
        high[at] = second;
        hashes[at] = PackedKey.hash(first, second);
    }
}
