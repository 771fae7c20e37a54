package dev.quickmatch.shuffle;

import dev.quickmatch.memory.RecordSizer;

/**
 * The size of a table's combined values, from a few that are weighed whole. Values of many parts are weighed less
 * often, so that it costs about one part for each record, and in between they are taken to grow as they did.
 */
final class ValueSample {
    private static final int SAMPLES = 16;

    private double meanBytes;
    private double gainPerRecord;
    private long takenAt;
    private long nextAt;

    /** @param records how many the table has taken in */
    long bytes(Column values, long records) {
        if (records >= nextAt) {
            take(values, records);
        }
        return (long) ((meanBytes + gainPerRecord * (double) (records - takenAt)) * values.size());
    }

    /** The first value stands only for itself, so that what all share is not multiplied. */
    void take(Column values, long records) {
        int count = values.size();
        if (count == 0 || !values.holdsObjects()) {
            return;
        }
        RecordSizer sizer = new RecordSizer();
        double bytes = (double) sizer.weigh(values.get(0));
        int others = Math.min(count - 1, SAMPLES);
        for (int i = 0; i < others; i++) {
            long from = 1 + (long) i * (count - 1) / others;
            long to = 1 + (long) (i + 1) * (count - 1) / others;
            // An uneven offset, so that data with a period is not always hit in the same phase.
            bytes += (double) (to - from) * (double) sizer.weigh(values.get((int) (from + i * 7919L % (to - from))));
        }
        boolean follows = takenAt > 0 && records > takenAt;
        gainPerRecord = follows ? Math.max(0, bytes / count - meanBytes) / (double) (records - takenAt) : 0;
        meanBytes = bytes / count;
        takenAt = records;
        // No longer than the table has been filling, or the gain of a few records would be taken too far.
        nextAt = records + Math.min(records, sizer.partsVisited());
    }
}
