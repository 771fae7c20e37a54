package dev.quickmatch.pipeline;

/** The records that one task has read from its sources. */
public final class RecordCount {
    long records;

    public long records() {
        return records;
    }
}
