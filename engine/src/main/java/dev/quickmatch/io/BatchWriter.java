package dev.quickmatch.io;

import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers records into arrays. A record is encoded when it arrives, which keeps it from a function that reuses it, and
 * bounds a batch by its bytes.
 */
abstract class BatchWriter implements SaveFormat.Writer {
    /** For records that take next to no bytes. */
    private static final int MAX_RECORDS = 4096;

    private final Codecs codecs;
    private final List<byte[]> full = new ArrayList<>();
    private final ChunkWriter chunks;
    private int waiting;

    BatchWriter(Codecs codecs) {
        this.codecs = codecs;
        this.chunks = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, full::add);
    }

    /** The batch is never empty. */
    abstract void writeBatch(@Nullable Object[] batch) throws IOException;

    @Override
    public final void write(@Nullable Object record) throws IOException {
        chunks.write(record);
        if (++waiting == MAX_RECORDS || !full.isEmpty()) {
            drain();
        }
    }

    @Override
    public void finish() throws IOException {
        drain();
    }

    private void drain() throws IOException {
        chunks.flush();
        List<@Nullable Object> batch = new ArrayList<>(waiting);
        codecs.decode(full.iterator()).forEachRemaining(batch::add);
        full.clear();
        waiting = 0;
        if (!batch.isEmpty()) {
            writeBatch(batch.toArray());
        }
    }
}
