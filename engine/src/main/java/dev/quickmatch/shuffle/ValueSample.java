package dev.quickmatch.shuffle;

import dev.quickmatch.memory.RecordSizer;

/**
 * The size of a table's combined values, from a few that are weighed whole. Values of many parts are weighed less
 * often, so that it costs a fraction of a part for each record, and in between they are taken to grow as they did.
 */
final class ValueSample {
    private static final int SAMPLES = 16;
    private static final int RECORDS_PER_PART = 4;

    /** The gain of a few records says little about many more. */
    private static final int FURTHEST_FORECAST = 4;

    private double meanBytes;
    private double gainPerRecord;
    private long takenAt;
    private long nextAt = 2 * SAMPLES;

    /** @param records how many the table has taken in */
    long bytes(ValueColumn values, long records) {
        if (records >= nextAt) {
            take(values, records);
        }
        long ahead = Math.min(records - takenAt, FURTHEST_FORECAST * takenAt);
        return (long) ((meanBytes + gainPerRecord * (double) ahead) * values.size());
    }

    /** The first value stands only for itself, so that what all share is not multiplied. */
    void take(ValueColumn values, long records) {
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
        nextAt = records + RECORDS_PER_PART * sizer.partsVisited();
    }
}
