package dev.quickmatch.shuffle;

import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.RecordEncoder;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Writes records into {@link PartitionedChunks}, in memory while the budget allows. Closing it deletes the chunks,
 * unless they were taken.
 */
public final class PartitionedWriter implements TaskResources.Spillable {
    private static final int SMALLEST_CHUNK_BYTES = 512;

    /** A {@link ChunkWriter} without its buffer. */
    private static final int WRITER_BYTES = 160;

    /** Open chunks may take this much however small the budget is. */
    private static final int MIN_BUFFER_BYTES = 1 << 20;

    private final Workspace workspace;
    private final RecordEncoder encoder;
    private final Reservation reservation;
    private final @Nullable ChunkWriter[] writers;
    private final int chunkBytes;
    private final PartitionedChunks chunks;
    private long bufferBytes;
    private long writtenBytes;
    private long writtenRecords;
    private long spilledBytes;
    private int largestChunkBytes;
    private boolean spilled;
    private boolean taken;

    private PartitionedWriter(Workspace workspace, int partitions, long wantedChunkBytes) {
        this.workspace = workspace;
        this.encoder = workspace.codecs().newEncoder();
        this.reservation = workspace.resources().reserveBuffer();
        this.writers = new ChunkWriter[partitions];
        this.chunkBytes = (int) Math.max(SMALLEST_CHUNK_BYTES, Math.min(ChunkWriter.CHUNK_BYTES, wantedChunkBytes));
        Codecs codecs = workspace.codecs();
        boolean compress = workspace.compress();
        this.chunks = new PartitionedChunks(workspace.folders(), () -> codecs.newCompressor(compress));
    }

    public static PartitionedWriter open(Workspace workspace, int partitions) {
        return open(workspace, partitions, workspace.structureLimit() / 4 / Math.max(1, partitions));
    }

    static PartitionedWriter open(Workspace workspace, int partitions, long wantedChunkBytes) {
        return workspace.resources().closeAtEnd(new PartitionedWriter(workspace, partitions, wantedChunkBytes));
    }

    public void write(int partition, @Nullable Object record) {
        ChunkWriter writer = writers[partition];
        (writer != null ? writer : openWriter(partition)).write(record);
    }

    private ChunkWriter openWriter(int partition) {
        // A shuffle can be so wide that even the smallest chunks do not fit side by side.
        if (bufferBytes > Math.max(MIN_BUFFER_BYTES, workspace.structureLimit())) {
            closeWriters();
        }
        ChunkWriter writer = encoder.newWriter(chunkBytes, chunk -> keep(partition, chunk));
        writers[partition] = writer;
        bufferBytes += chunkBytes + WRITER_BYTES;
        return writer;
    }

    private void closeWriters() {
        for (int partition = 0; partition < writers.length; partition++) {
            ChunkWriter writer = writers[partition];
            if (writer != null) {
                writers[partition] = null;
                writer.flush();
            }
        }
        bufferBytes = 0;
    }

    private void keep(int partition, byte[] chunk) {
        writtenRecords += ChunkWriter.recordsIn(chunk);
        addChunk(partition, chunk);
    }

    /** Takes a chunk that was written elsewhere, and may be compressed. */
    public void addChunk(int partition, byte[] chunk) {
        workspace.killCheck().run();
        chunks.add(partition, chunk);
        writtenBytes += chunk.length;
        largestChunkBytes = Math.max(largestChunkBytes, chunk.length);
        // Without the floor, a refused reservation would write the file one chunk at a time.
        if (!reservation.tryResize(chunks.memoryBytes() + bufferBytes) && chunks.memoryBytes() >= bufferBytes / 4) {
            spill();
        }
    }

    private void spill() {
        try {
            chunks.moveToDisk();
        } catch (IOException e) {
            throw workspace.resources().diskFailed(e);
        }
        workspace.resources().noteSpill(writtenBytes - spilledBytes);
        spilledBytes = writtenBytes;
        spilled = true;
        reservation.close();
    }

    @Override
    public boolean trySpill() {
        if (chunks.memoryBytes() == 0) {
            return false;
        }
        spill();
        return true;
    }

    /** Ends the writing. If some chunks have spilled, the rest follow them to disk. */
    PartitionedChunks finish() {
        closeWriters();
        if (spilled || !reservation.tryResize(chunks.memoryBytes())) {
            spill();
        }
        return chunks;
    }

    /** Ends the writing, and keeps no memory. */
    PartitionedChunks finishOnDisk() {
        spilled = true;
        return finish();
    }

    int partitions() {
        return writers.length;
    }

    public long writtenBytes() {
        return writtenBytes;
    }

    public long writtenRecords() {
        return writtenRecords;
    }

    public long spilledBytes() {
        return spilledBytes;
    }

    /** The size of the largest chunk, before compression. */
    int largestChunkBytes() {
        return largestChunkBytes;
    }

    /** Makes the caller the owner of the finished chunks, and of the bytes of the budget that this returns. */
    long take() {
        taken = true;
        workspace.resources().forget(this);
        return reservation.handOver();
    }

    @Override
    public void close() {
        if (!taken) {
            chunks.delete();
        }
        reservation.close();
        workspace.resources().forget(this);
    }
}
