package dev.quickmatch.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers records into chunks. A record that breaks the shape ends the chunk, and starts one of a wider shape.
 *
 * <pre>
 * chunk: byte 0 (not compressed) | int records | length of the shape | shape | record... | texts if a record has a name or a {@link SharedText},
 *        and else perhaps padding
 * texts: count | string... | int offset of that count
 * </pre>
 */
public final class ChunkWriter {
    /** Small enough to be built in the processor's cache. */
    public static final int CHUNK_BYTES = 60 * 1024;

    private static final int COUNT_OFFSET = 1;

    private final RecordEncoder encoder;
    private final int chunkBytes;
    private final Consumer<byte[]> chunks;
    private final ByteSink out;

    /** The coder of the open chunk's shape. Between chunks it is one that refuses every record. */
    private Coder coder = Shape.NOTHING;

    private int records;

    /** The count of records at which the open chunk ends, if its shape is opaque, and else zero. */
    private int mostRecords;

    ChunkWriter(RecordEncoder encoder, int chunkBytes, Consumer<byte[]> chunks) {
        this.encoder = encoder;
        this.chunkBytes = chunkBytes;
        this.chunks = chunks;
        this.out = new ByteSink(encoder);
        out.limitNamesTo(chunkBytes);
    }

    /** The records of a chunk that is not compressed. */
    public static int recordsIn(byte[] chunk) {
        return ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN).getInt(COUNT_OFFSET);
    }

    public void write(@Nullable Object record) {
        int start = out.position;
        if (!encoder.tryWrite(coder, record, out)) {
            out.position = start;
            startChunkWith(record);
        }
        if (++records == mostRecords || out.position >= chunkBytes) {
            flush();
        }
    }

    /** Hands over the open chunk, if there is one. */
    public void flush() {
        if (records == 0) {
            return;
        }
        out.setInt(COUNT_OFFSET, records);
        byte[] chunk = out.endChunk();
        out.seenReferences.forget();
        if (out.bytes.length > 4L * chunkBytes) {
            out.bytes = new byte[chunkBytes];
        }
        out.position = 0;
        encoder.chunkEnded(records, mostRecords > 0);
        records = 0;
        coder = Shape.NOTHING;
        chunks.accept(chunk);
    }

    private void startChunkWith(@Nullable Object record) {
        flush();
        encoder.chooseShape();
        if (encoder.hasLearnt() && tryStart(record)) {
            return;
        }
        encoder.widenFor(record);
        if (!tryStart(record)) {
            encoder.takeAnything();
            tryStart(record);
        }
    }

    private boolean tryStart(@Nullable Object record) {
        SharedShape shape = encoder.shape();
        coder = shape.coder(0);
        mostRecords = encoder.opaqueRecordsLeft();
        out.position = 0;
        out.putByte(ChunkCompressor.PLAIN);
        out.putInt(0);
        out.putCount(shape.description.length);
        out.putBytes(shape.description, shape.description.length);
        return encoder.tryWrite(coder, record, out);
    }
}
