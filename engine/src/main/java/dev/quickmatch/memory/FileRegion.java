package dev.quickmatch.memory;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Some bytes of a local file, with their checksum, and their cipher if they are encrypted. */
public record FileRegion(Path file, @Nullable SectionCipher cipher, long offset, int length, int checksum) {
    /** The JDK takes native memory for the whole of each read and write, which counts against the container. */
    static final int SLICE_BYTES = 256 * 1024;

    /** The file is opened for each read, so thousands of spills hold no descriptor. */
    public byte[] read() throws IOException {
        byte[] stored = new byte[length];
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            readFully(in, file, cipher, offset, stored, length);
        }
        if (checksumOf(stored, 0, length) != checksum) {
            throw corrupt(file, offset);
        }
        return stored;
    }

    static int checksumOf(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    static void readFully(
            RandomAccessFile in, Path file, @Nullable SectionCipher cipher, long offset, byte[] into, int length)
            throws IOException {
        in.seek(offset);
        try {
            for (int at = 0, count; at < length; at += count) {
                count = Math.min(SLICE_BYTES, length - at);
                in.readFully(into, at, count);
            }
        } catch (EOFException e) {
            throw new IOException(file + " was cut short", e);
        }
        if (cipher != null) {
            cipher.apply(offset, into, length);
        }
    }

    static IOException corrupt(Path file, long offset) {
        return new IOException(file + " is corrupt at offset " + offset);
    }
}
