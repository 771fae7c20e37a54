package dev.quickmatch.shuffle;

/** A stable sort of unsigned longs that carries a second array along, most significant byte first. */
final class RadixSort {
    private static final int INSERTION_SORT_MAX = 40;
    private static final int DIGITS = 256;

    private final long[] keys;
    private final long[] payloads;
    private final long[] spareKeys;
    private final long[] sparePayloads;

    RadixSort(long[] keys, long[] payloads, int count) {
        this.keys = keys;
        this.payloads = payloads;
        this.spareKeys = new long[count];
        this.sparePayloads = new long[count];
    }

    /** Each level settles eight more bits, so the depth is at most eight. */
    void sort(int from, int to) {
        if (to - from <= INSERTION_SORT_MAX) {
            insertionSort(from, to);
            return;
        }
        long differing = 0;
        for (int i = from; i < to; i++) {
            differing |= keys[i] ^ keys[from];
        }
        if (differing == 0) {
            return;
        }
        int shift = Math.max(0, 56 - Long.numberOfLeadingZeros(differing));
        int[] ends = new int[DIGITS];
        for (int i = from; i < to; i++) {
            ends[(int) (keys[i] >>> shift) & (DIGITS - 1)]++;
        }
        for (int digit = 0, start = from; digit < DIGITS; digit++) {
            int count = ends[digit];
            ends[digit] = start;
            start += count;
        }
        for (int i = from; i < to; i++) {
            int at = ends[(int) (keys[i] >>> shift) & (DIGITS - 1)]++;
            spareKeys[at] = keys[i];
            sparePayloads[at] = payloads[i];
        }
        System.arraycopy(spareKeys, from, keys, from, to - from);
        System.arraycopy(sparePayloads, from, payloads, from, to - from);
        int start = from;
        for (int end : ends) {
            if (end - start > 1) {
                sort(start, end);
            }
            start = end;
        }
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long key = keys[i];
            long payload = payloads[i];
            int at = i;
            for (; at > from && Long.compareUnsigned(keys[at - 1], key) > 0; at--) {
                keys[at] = keys[at - 1];
                payloads[at] = payloads[at - 1];
            }
            keys[at] = key;
            payloads[at] = payload;
        }
    }
}
