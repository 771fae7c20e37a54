package dev.quickmatch.io;

import java.util.List;

/**
 * Tells a task which part of a {@link RecordSource} to read. It travels with the task, as a message. Files are named by
 * their URIs, in the escaped form.
 */
public sealed interface Split {
    /** Where its bytes are. */
    List<String> hosts();

    /** The files that it is known to read. */
    List<String> uris();

    /** In bytes; 0 if it is not known. */
    default long length() {
        return 0;
    }

    /** Whether it stands for a file of no bytes. */
    default boolean isEmptyFile() {
        return false;
    }

    record FileRange(String uri, long start, long length, List<String> hosts) implements Split {
        @Override
        public boolean isEmptyFile() {
            return length == 0;
        }

        @Override
        public List<String> uris() {
            return List.of(uri);
        }
    }

    record WholeFiles(List<String> uris, long length, List<String> hosts) implements Split {}

    /** A file of a checkpoint, with what its header must say. */
    record CheckpointPart(String uri, long checkpoint, int partition, List<String> hosts) implements Split {
        @Override
        public List<String> uris() {
            return List.of(uri);
        }
    }

    /**
     * The split of a Hadoop input format.
     *
     * @param index its place among the format's splits
     * @param start where it begins in its file, if it has one
     * @param uris none for a split of several files, whose bytes name them all already
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record OfFormat(
            String className,
            byte[] bytes,
            int index,
            long start,
            long length,
            boolean isEmptyFile,
            List<String> hosts,
            List<String> uris)
            implements Split {}
}
