package dev.quickmatch.io;

import java.io.IOException;
import java.io.InputStream;

/**
 * The text of one split, and whatever follows it in the file. The split owns the lines whose delimiter before them
 * begins within it, and the first split also owns the first line.
 */
interface TextRange {
    /** The offset of the first byte that {@link #read} gives. It is the start of a character, or of the file. */
    long origin();

    /** No less than the origin. Zero only for the first split. */
    long start();

    /** {@link Long#MAX_VALUE} until it is known, which is before any byte beyond it is given. */
    long end();

    /** As {@link InputStream#read(byte[], int, int)}. */
    int read(byte[] buffer, int offset, int length) throws IOException;

    /** For a message. */
    String describe(long offset);

    /** A part of a file that is not compressed. */
    record Plain(InputStream in, long origin, long start, long end) implements TextRange {
        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            return in.read(buffer, offset, length);
        }

        @Override
        public String describe(long offset) {
            return "byte " + offset;
        }
    }

    /** All of a compressed file. */
    record Decompressed(InputStream in) implements TextRange {
        @Override
        public long origin() {
            return 0;
        }

        @Override
        public long start() {
            return 0;
        }

        @Override
        public long end() {
            return Long.MAX_VALUE;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            return in.read(buffer, offset, length);
        }

        @Override
        public String describe(long offset) {
            return "decompressed byte " + offset;
        }
    }
}
