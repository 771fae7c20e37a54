package dev.quickmatch.io;

import java.util.List;

/** Tells a task which part of a {@link RecordSource} to read. It travels with the task, as a message. */
public sealed interface Split {
    /** Where its bytes are. */
    List<String> hosts();

    /**
     * A range of a file. It owns the lines that begin after its first byte and no later than just past its last, and the
     * first split also owns the first line.
     *
     * @param uri the file, in its escaped form
     */
    record FileRange(String uri, long start, long length, List<String> hosts) implements Split {}

    /** A file of a checkpoint, with what its header must say. */
    record CheckpointPart(String uri, long checkpoint, int partition, List<String> hosts) implements Split {}
}
