package dev.quickmatch.storage;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.Codecs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A partition as chunks on a {@link ChunkStorage}. Its readers get {@link MissingBlock} if the storage cannot be read.
 */
final class EncodedContent implements BlockContent {
    private final BlockId id;
    private final Codecs codecs;
    private final Runnable onBroken;
    private ChunkStorage storage;
    private int chunks;
    private long records;
    private long bytes;

    EncodedContent(BlockId id, ChunkStorage storage, Codecs codecs, Runnable onBroken) {
        this.id = id;
        this.storage = storage;
        this.codecs = codecs;
        this.onBroken = onBroken;
    }

    void add(byte[] chunk, int count) throws IOException {
        storage.add(chunk, records);
        chunks++;
        records += count;
        bytes += chunk.length;
    }

    /** Makes what was added readable. */
    void seal() throws IOException {
        storage.seal();
    }

    /** Only while it is being filled. If this throws, the chunks are where they were. */
    void moveTo(ChunkStorage other) throws IOException {
        ChunkStorage unused = other;
        try {
            copyChunksTo(other);
            unused = storage;
            storage = other;
        } finally {
            unused.free();
        }
    }

    /** Puts the same chunks into an empty content. */
    void copyTo(EncodedContent copy) throws IOException {
        copyChunksTo(copy.storage);
        copy.chunks = chunks;
        copy.records = records;
        copy.bytes = bytes;
    }

    long bytes() {
        return bytes;
    }

    boolean isOffHeap() {
        return storage instanceof ChunkStorage.OffHeap;
    }

    @Override
    public Iterator<@Nullable Object> records(long from, Runnable onEnd) {
        int first = chunkOf(from);
        Iterator<@Nullable Object> rest =
                codecs.decode(Iterators.onEnd(Iterators.range(chunks - first, i -> load(first + i)), onEnd));
        for (long skipped = startOf(first); skipped < from; skipped++) {
            rest.next();
        }
        return rest;
    }

    /** Chunks as they are stored, unless {@code from} lies inside one. */
    Optional<BlockPage> page(long from, int pageBytes) {
        int next = chunkOf(from);
        if (startOf(next) != from) {
            return Optional.empty();
        }
        List<byte[]> page = new ArrayList<>();
        for (long taken = 0; taken < pageBytes && next < chunks; next++) {
            byte[] chunk = load(next);
            page.add(chunk);
            taken += chunk.length;
        }
        return Optional.of(new BlockPage(page, startOf(next) - from, next == chunks));
    }

    @Override
    public void free() {
        storage.free();
    }

    private void copyChunksTo(ChunkStorage other) throws IOException {
        for (int i = 0; i < chunks; i++) {
            other.add(storage.get(i), storage.firstRecord(i));
        }
        other.seal();
    }

    /** The last chunk that starts at or before a record. The end counts as a chunk. */
    private int chunkOf(long record) {
        int low = 0;
        int high = record == 0 ? 0 : chunks;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (startOf(middle) <= record) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private long startOf(int chunk) {
        try {
            return chunk == 0 ? 0 : chunk == chunks ? records : storage.firstRecord(chunk);
        } catch (IOException e) {
            throw broken(e);
        }
    }

    private byte[] load(int chunk) {
        try {
            return storage.get(chunk);
        } catch (IOException e) {
            throw broken(e);
        }
    }

    private MissingBlock broken(IOException cause) {
        onBroken.run();
        return new MissingBlock(id, String.valueOf(cause.getMessage()));
    }
}
