package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The records of a sequence of chunks. */
final class RecordDecoder implements Iterator<@Nullable Object> {
    private final Codecs codecs;
    private final Iterator<byte[]> chunks;
    private @Nullable ChunkReader reader;
    private int remaining;

    RecordDecoder(Codecs codecs, Iterator<byte[]> chunks) {
        this.codecs = codecs;
        this.chunks = chunks;
    }

    @Override
    public boolean hasNext() {
        return remaining > 0 || openNext();
    }

    @Override
    public @Nullable Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        ChunkReader current = requireNonNull(reader);
        if (--remaining == 0) {
            // A huge record ends its chunk, and the two should not stay in memory together.
            reader = null;
        }
        return current.next();
    }

    /** No chunk is empty. */
    private boolean openNext() {
        reader = chunks.hasNext() ? codecs.open(chunks.next()) : null;
        remaining = reader == null ? 0 : reader.records();
        return remaining > 0;
    }
}
