package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.SegmentedRecord;
import dev.quickmatch.memory.ChunkFile;
import dev.quickmatch.memory.FileSection;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.storage.Piece;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The driver's copy of one broadcast: its first pieces in the heap, and the others in a file. The very first piece is
 * always in the heap, and the next ones while the room that all broadcasts share lasts. Once it is finished, it is safe
 * for any thread.
 */
final class BroadcastPieces implements SegmentedRecord.Tail, SharedPieces.Slices {
    private final LocalFolders folders;
    private final AtomicLong freeBytes;
    private final List<byte[]> held = new ArrayList<>();

    /** Null once the broadcast is finished, since a compressor has a buffer as large as a piece. */
    private @Nullable ChunkCompressor compressor;

    private long heldBytes;
    private long plainBytes;
    private @Nullable ChunkFile file;
    private @Nullable FileSection stored;

    /** @param freeBytes the room that all broadcasts share */
    BroadcastPieces(ChunkCompressor compressor, LocalFolders folders, AtomicLong freeBytes) {
        this.compressor = compressor;
        this.folders = folders;
        this.freeBytes = freeBytes;
    }

    @Override
    public void add(byte[] segment) {
        byte[] chunk = shrink(segment);
        if (file == null && chunk.length <= freeBytes.get()) {
            hold(held.size(), chunk);
            return;
        }
        try {
            if (file == null) {
                file = folders.newChunkFile("broadcast");
            }
            file.add(0, chunk);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    @Override
    public void clear() {
        free();
        held.clear();
        plainBytes = 0;
        file = null;
    }

    void finish(byte[] firstSegment) {
        hold(0, shrink(firstSegment));
        compressor = null;
        try {
            stored = file == null ? null : file.endSection();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    long plainBytes() {
        return plainBytes;
    }

    @Override
    public Piece get(int index) throws IOException {
        return new Piece(
                held.size() + (stored == null ? 0 : stored.chunks()),
                index < held.size()
                        ? held.get(index)
                        : requireNonNull(stored)
                                .entry(index - held.size())
                                .region()
                                .read());
    }

    @Override
    public void free() {
        freeBytes.addAndGet(heldBytes);
        heldBytes = 0;
        if (file != null) {
            file.delete();
        }
    }

    private byte[] shrink(byte[] segment) {
        plainBytes += segment.length;
        return requireNonNull(compressor).shrink(segment);
    }

    private void hold(int index, byte[] chunk) {
        held.add(index, chunk);
        heldBytes += chunk.length;
        freeBytes.addAndGet(-chunk.length);
    }
}
