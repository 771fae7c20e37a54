package dev.quickmatch.storage;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.Codecs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A partition as chunks on a {@link Shelf}. Its readers get {@link MissingBlock} if the shelf fails them. */
final class EncodedContent implements Content {
    private final BlockId id;
    private final Codecs codecs;
    private final Runnable onBroken;
    private Shelf shelf;
    private int chunks;
    private long records;
    private long bytes;

    EncodedContent(BlockId id, Shelf shelf, Codecs codecs, Runnable onBroken) {
        this.id = id;
        this.shelf = shelf;
        this.codecs = codecs;
        this.onBroken = onBroken;
    }

    void add(byte[] chunk, int count) throws IOException {
        shelf.add(chunk, records);
        chunks++;
        records += count;
        bytes += chunk.length;
    }

    /** Makes what was added readable. */
    void seal() throws IOException {
        shelf.seal();
    }

    /** Only while it is being filled. If this throws, the chunks are where they were. */
    void moveTo(Shelf other) throws IOException {
        Shelf unused = other;
        try {
            copyChunksTo(other);
            unused = shelf;
            shelf = other;
        } finally {
            unused.free();
        }
    }

    /** Puts the same chunks into an empty content. */
    void copyTo(EncodedContent copy) throws IOException {
        copyChunksTo(copy.shelf);
        copy.chunks = chunks;
        copy.records = records;
        copy.bytes = bytes;
    }

    long bytes() {
        return bytes;
    }

    boolean isOffHeap() {
        return shelf instanceof Shelf.OffHeap;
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
        shelf.free();
    }

    private void copyChunksTo(Shelf other) throws IOException {
        for (int i = 0; i < chunks; i++) {
            other.add(shelf.get(i), shelf.firstRecord(i));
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
            return chunk == 0 ? 0 : chunk == chunks ? records : shelf.firstRecord(chunk);
        } catch (IOException e) {
            throw broken(e);
        }
    }

    private byte[] load(int chunk) {
        try {
            return shelf.get(chunk);
        } catch (IOException e) {
            throw broken(e);
        }
    }

    private MissingBlock broken(IOException cause) {
        onBroken.run();
        return new MissingBlock(id, String.valueOf(cause.getMessage()));
    }
}
