package dev.quickmatch.benchmarks.floor;

import java.util.function.LongBinaryOperator;

/** An open-addressing map from longs that are not negative to longs. */
public final class LongTable {
    /** For each slot: the key plus one, or 0 if the slot is free; then the value. */
    private long[] slots = new long[2048];

    private int size;

    public long get(long key, long absent) {
        int slot = find(key);
        return slots[slot] == 0 ? absent : slots[slot + 1];
    }

    public void put(long key, long value) {
        merge(key, value, (old, fresh) -> fresh);
    }

    public void merge(long key, long value, LongBinaryOperator combine) {
        int slot = find(key);
        if (slots[slot] != 0) {
            slots[slot + 1] = combine.applyAsLong(slots[slot + 1], value);
            return;
        }
        slots[slot] = key + 1;
        slots[slot + 1] = value;
        if (++size > slots.length / 4) {
            grow();
        }
    }

    public void forEach(Buckets.PairAction action) {
        for (int slot = 0; slot < slots.length; slot += 2) {
            if (slots[slot] != 0) {
                action.accept(slots[slot] - 1, slots[slot + 1]);
            }
        }
    }

    private int find(long key) {
        int mask = slots.length - 2;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 32) & mask;
        while (slots[slot] != 0 && slots[slot] != key + 1) {
            slot = (slot + 2) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] old = slots;
        slots = new long[2 * old.length];
        for (int from = 0; from < old.length; from += 2) {
            if (old[from] != 0) {
                int to = find(old[from] - 1);
                slots[to] = old[from];
                slots[to + 1] = old[from + 1];
            }
        }
    }
}
