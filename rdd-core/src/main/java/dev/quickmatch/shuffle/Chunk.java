package dev.quickmatch.shuffle;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** Encoded records that are in memory, or have moved to a file. Safe for any thread. */
final class Chunk {
    /** Where a chunk is on disk. */
    record Place(Path file, long offset, int length, int checksum) {}

    /** A {@code byte[]} or a {@link Place}. */
    private volatile Object content;

    Chunk(byte[] bytes) {
        this.content = bytes;
    }

    Chunk(Place place) {
        this.content = place;
    }

    /** Lets go of the memory, also for readers that hold this chunk already. */
    void movedTo(Place place) {
        content = place;
    }

    /** The file is opened for each read, so thousands of spills hold no descriptor. */
    byte[] load() throws IOException {
        Object held = content;
        if (!(held instanceof Place place)) {
            return (byte[]) held;
        }
        byte[] stored = new byte[place.length()];
        try (RandomAccessFile in = new RandomAccessFile(place.file().toFile(), "r")) {
            in.seek(place.offset());
            in.readFully(stored);
        } catch (EOFException e) {
            throw new IOException(place.file() + " was cut short", e);
        }
        if (checksum(stored) != place.checksum()) {
            throw new IOException(place.file() + " is corrupt at offset " + place.offset());
        }
        return stored;
    }

    static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
