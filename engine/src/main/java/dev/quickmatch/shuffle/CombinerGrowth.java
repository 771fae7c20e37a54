package dev.quickmatch.shuffle;

import dev.quickmatch.memory.QuickSizeEstimate;

/**
 * Estimates how much a table's combined values have grown, by measuring one before and after a merge. A sample of the
 * table would miss the few values that take most of the records. Every large record is watched, and a sample of others.
 */
final class CombinerGrowth {
    private static final int ALL_WATCHED = 32;
    private static final int SHORTEST_GAP = 64;

    /** A guess at what a collection spends on an element. */
    private static final int ELEMENT_BYTES = 24;

    private long samples;

    /** How many records the next small one that is watched stands for. */
    private int gap = 1;

    private double gainedBytes;
    private long mostBytes;
    private long mostElements;
    private long heaviestRecord;

    /**
     * Notes one merge. A collection that has become longer is taken to have kept the record.
     *
     * @param standsFor how many records were passed over for this one, itself included
     */
    void note(QuickSizeEstimate before, QuickSizeEstimate after, long recordBytes, int standsFor) {
        long added = after.elements() - before.elements();
        long bytes = after.bytes() - before.bytes() + added * ELEMENT_BYTES;
        gainedBytes += (double) standsFor * (double) (added > 0 ? bytes + recordBytes : bytes);
        mostBytes = Math.max(mostBytes, after.bytes());
        mostElements = Math.max(mostElements, before.isCutShort() ? Integer.MAX_VALUE : after.elements());
        heaviestRecord = Math.max(heaviestRecord, recordBytes);
    }

    int gap() {
        return gap;
    }

    /** Chooses the next gap. They are uneven, so that data with a period is not always hit in the same phase. */
    int nextGap() {
        samples++;
        gap = samples < ALL_WATCHED ? 1 : SHORTEST_GAP + (int) ((samples * 0x9E3779B97F4A7C15L) >>> 56);
        return gap;
    }

    /** Bounded by the largest value seen, since a collection that is trimmed now and then seems only to grow. */
    long bytes(int keys) {
        double largest = (double) mostBytes + (double) mostElements * (double) (heaviestRecord + ELEMENT_BYTES);
        return (long) Math.max(0, Math.min(gainedBytes, keys * largest));
    }
}
