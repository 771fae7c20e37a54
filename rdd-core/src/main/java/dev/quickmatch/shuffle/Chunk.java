package dev.quickmatch.shuffle;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Encoded records that are in memory, or have moved to a file. Safe for any thread. */
final class Chunk {
    private volatile byte @Nullable [] bytes;
    private @Nullable Path file;
    private long offset;
    private int length;
    private int checksum;

    Chunk(byte[] bytes) {
        this.bytes = bytes;
    }

    byte @Nullable [] inMemory() {
        return bytes;
    }

    /** Notes where a copy is being written. The memory is kept until {@link #dropFromMemory}. */
    void copiedTo(Path file, long offset, byte[] stored) {
        this.file = file;
        this.offset = offset;
        this.length = stored.length;
        this.checksum = checksum(stored);
    }

    void dropFromMemory() {
        bytes = null;
    }

    /** The file is opened for each read, so thousands of spills hold no descriptor. */
    byte[] load() throws IOException {
        byte[] held = bytes;
        if (held != null) {
            return held;
        }
        byte[] stored = new byte[length];
        try (RandomAccessFile in = new RandomAccessFile(requireNonNull(file).toFile(), "r")) {
            in.seek(offset);
            in.readFully(stored);
        } catch (EOFException e) {
            throw new IOException(file + " was cut short", e);
        }
        if (checksum(stored) != checksum) {
            throw new IOException(file + " is corrupt at offset " + offset);
        }
        return stored;
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
