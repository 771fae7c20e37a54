package dev.quickmatch.events;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_DEFAULT;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * What one attempt cost. Shuffles and spills are counted before compression.
 *
 * @param gcMillis the collections of its whole JVM while it ran
 * @param inputBytes the length of the splits that it opened
 * @param spillBytes what its tables and sorts wrote to disk
 * @param unsplittableFile a compressed file that it had to read whole
 * @param inputRecords those that it read from files and input formats
 * @param largestKey null unless it grouped or joined
 * @param outputBytes what its thread wrote to Hadoop's file systems while it saved
 */
public record TaskMetrics(
        Locality locality,
        long runMillis,
        long gcMillis,
        long inputBytes,
        long shuffleReadBytes,
        long shuffleWriteBytes,
        long spillBytes,
        long resultBytes,
        @Nullable String unsplittableFile,
        @JsonInclude(NON_DEFAULT) long inputRecords,
        @JsonInclude(NON_DEFAULT) long outputRecords,
        @JsonInclude(NON_DEFAULT) long outputBytes,
        @JsonInclude(NON_DEFAULT) long shuffleReadRecords,
        @JsonInclude(NON_DEFAULT) long shuffleWriteRecords,
        @Nullable LargestKey largestKey) {
    public static final TaskMetrics NONE =
            new TaskMetrics(Locality.NO_PREF, 0, 0, 0, 0, 0, 0, 0, null, 0, 0, 0, 0, 0, null);

    /**
     * An estimate: of the pairs that a task grouped or joined, so many had one key.
     *
     * @param text the key, if the settings allow it to be shown
     */
    public record LargestKey(
            long records, long ofRecords, @Nullable String text) {}

    /** The furthest place from which it read a cached partition or a file, under Spark's names. Nearest first. */
    public enum Locality {
        NO_PREF,
        PROCESS_LOCAL,
        NODE_LOCAL,
        ANY
    }
}
