package dev.quickmatch.shuffle;

import dev.quickmatch.memory.FileRegion;
import java.io.IOException;

/** Encoded records that are in memory, or have moved to a file. Safe for any thread. */
final class Chunk {
    /** A {@code byte[]} or a {@link FileRegion}. */
    private volatile Object content;

    Chunk(byte[] bytes) {
        this.content = bytes;
    }

    Chunk(FileRegion place) {
        this.content = place;
    }

    /** Lets go of the memory, also for readers that hold this chunk already. */
    void movedTo(FileRegion place) {
        content = place;
    }

    byte[] load() throws IOException {
        Object held = content;
        return held instanceof FileRegion place ? place.read() : (byte[]) held;
    }
}
