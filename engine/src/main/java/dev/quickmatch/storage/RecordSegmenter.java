package dev.quickmatch.storage;

import dev.quickmatch.memory.RecordSizer;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Gathers records into arrays of at most about a megabyte, so that little is held before it has been measured. */
final class RecordSegmenter {
    private static final int FIRST_LENGTH = 4;
    private static final int GREATEST_LENGTH = 1024;
    private static final long SEGMENT_BYTES = 1 << 20;

    private final Iterator<@Nullable Object> records;
    private final RecordSizer sizer = new RecordSizer();
    private int length = FIRST_LENGTH;
    private long lastBytes;

    RecordSegmenter(Iterator<@Nullable Object> records) {
        this.records = records;
    }

    /** The next segment. Call it only while there are records. */
    @Nullable
    Object[] next() {
        @Nullable Object[] segment = new Object[length];
        int count = 0;
        long bytes = 0;
        while (count < length && bytes < SEGMENT_BYTES && records.hasNext()) {
            Object record = records.next();
            segment[count++] = record;
            bytes += sizer.weigh(record);
        }
        lastBytes = bytes + (4L + count) * RecordSizer.REFERENCE;
        length = lastBytes < SEGMENT_BYTES ? Math.min(GREATEST_LENGTH, 2 * length) : Math.max(1, length / 2);
        return count == segment.length ? segment : Arrays.copyOf(segment, count);
    }

    /** What the last segment keeps alive beside what earlier ones do. */
    long lastBytes() {
        return lastBytes;
    }
}
