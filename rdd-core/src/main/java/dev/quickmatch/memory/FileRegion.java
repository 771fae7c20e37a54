package dev.quickmatch.memory;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** Some bytes of a local file, with their checksum. */
public record FileRegion(Path file, long offset, int length, int checksum) {
    public static int checksumOf(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    /** The file is opened for each read, so thousands of spills hold no descriptor. */
    public byte[] read() throws IOException {
        byte[] stored = new byte[length];
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            in.seek(offset);
            in.readFully(stored);
        } catch (EOFException e) {
            throw new IOException(file + " was cut short", e);
        }
        if (checksumOf(stored) != checksum) {
            throw new IOException(file + " is corrupt at offset " + offset);
        }
        return stored;
    }
}
