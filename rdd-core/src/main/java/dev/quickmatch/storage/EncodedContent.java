package dev.quickmatch.storage;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.Codecs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A partition as chunks on a {@link Shelf}. Its readers get {@link MissingBlock} if the shelf fails them. */
final class EncodedContent implements Content {
    private final BlockId id;
    private final Codecs codecs;
    private final Runnable onBroken;

    /** The index of each chunk's first record, and then the count of all. */
    private final List<Long> starts = new ArrayList<>(List.of(0L));

    private Shelf shelf;

    EncodedContent(BlockId id, Shelf shelf, Codecs codecs, Runnable onBroken) {
        this.id = id;
        this.shelf = shelf;
        this.codecs = codecs;
        this.onBroken = onBroken;
    }

    void add(byte[] chunk, int records) throws IOException {
        shelf.add(chunk);
        starts.add(starts.get(chunks()) + records);
    }

    /** Only while it is being filled. */
    void moveTo(Shelf other) throws IOException {
        Shelf old = shelf;
        shelf = other;
        try {
            for (int i = 0; i < chunks(); i++) {
                other.add(old.get(i));
            }
        } finally {
            old.free();
        }
    }

    /** Puts the same chunks into an empty content. */
    void copyTo(EncodedContent copy) throws IOException {
        for (int i = 0; i < chunks(); i++) {
            copy.add(shelf.get(i), (int) (starts.get(i + 1) - starts.get(i)));
        }
    }

    boolean isOffHeap() {
        return shelf instanceof Shelf.OffHeap;
    }

    @Override
    public Iterator<@Nullable Object> records(long from, Runnable onEnd) {
        int found = Collections.binarySearch(starts, from);
        int first = found >= 0 ? found : -found - 2;
        Iterator<@Nullable Object> records =
                codecs.decode(Iterators.onEnd(Iterators.range(chunks() - first, i -> load(first + i)), onEnd));
        for (long skipped = starts.get(first); skipped < from; skipped++) {
            records.next();
        }
        return records;
    }

    /** Chunks as they are stored, unless {@code from} lies inside one. */
    Optional<BlockPage> page(long from, int bytes) {
        int next = Collections.binarySearch(starts, from);
        if (next < 0) {
            return Optional.empty();
        }
        List<byte[]> chunks = new ArrayList<>();
        for (long taken = 0; taken < bytes && next < chunks(); next++) {
            byte[] chunk = load(next);
            chunks.add(chunk);
            taken += chunk.length;
        }
        return Optional.of(new BlockPage(chunks, starts.get(next) - from, next == chunks()));
    }

    @Override
    public void free() {
        shelf.free();
    }

    private int chunks() {
        return starts.size() - 1;
    }

    private byte[] load(int index) {
        try {
            return shelf.get(index);
        } catch (IOException e) {
            onBroken.run();
            throw new MissingBlock(id, String.valueOf(e.getMessage()));
        }
    }
}
