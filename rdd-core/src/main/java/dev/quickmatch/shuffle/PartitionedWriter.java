package dev.quickmatch.shuffle;

import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.RecordEncoder;
import dev.quickmatch.memory.Reservation;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Deals records to {@link Blocks}, in memory while the budget allows. Its blocks go when it closes, unless taken. */
public final class PartitionedWriter implements AutoCloseable {
    private static final int SMALLEST_CHUNK_BYTES = 512;

    private final Workspace workspace;
    private final RecordEncoder encoder;
    private final Reservation reservation;
    private final @Nullable ChunkWriter[] writers;
    private final int chunkBytes;
    private final Blocks blocks;
    private long bufferBytes;
    private boolean taken;

    private PartitionedWriter(Workspace workspace, int partitions) {
        this.workspace = workspace;
        this.encoder = workspace.codecs().newEncoder();
        this.reservation = workspace.resources().reserveBuffer();
        this.writers = new ChunkWriter[partitions];
        long share = workspace.structureLimit() / 4 / Math.max(1, partitions);
        this.chunkBytes = (int) Math.max(SMALLEST_CHUNK_BYTES, Math.min(ChunkWriter.CHUNK_BYTES, share));
        Codecs codecs = workspace.codecs();
        boolean compress = workspace.compress();
        this.blocks = new Blocks(workspace.folders(), () -> codecs.newCompressor(compress));
    }

    public static PartitionedWriter open(Workspace workspace, int partitions) {
        return workspace.resources().closeAtEnd(new PartitionedWriter(workspace, partitions));
    }

    public void write(int partition, @Nullable Object record) {
        ChunkWriter writer = writers[partition];
        (writer != null ? writer : openWriter(partition)).write(record);
    }

    private ChunkWriter openWriter(int partition) {
        ChunkWriter writer = encoder.newWriter(chunkBytes, chunk -> keep(partition, chunk));
        writers[partition] = writer;
        bufferBytes += chunkBytes;
        return writer;
    }

    private void keep(int partition, byte[] chunk) {
        workspace.checkpoint().run();
        blocks.add(partition, chunk);
        // Without the floor, a refused reservation would write the file one chunk at a time.
        if (!reservation.tryResize(blocks.memoryBytes() + bufferBytes) && blocks.memoryBytes() >= bufferBytes / 4) {
            spill();
        }
    }

    private void spill() {
        try {
            blocks.moveToDisk();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        reservation.close();
    }

    /** Ends the writing. */
    Blocks finish() {
        for (int partition = 0; partition < writers.length; partition++) {
            ChunkWriter writer = writers[partition];
            if (writer != null) {
                writer.flush();
                writers[partition] = null;
            }
        }
        if (!reservation.tryResize(blocks.memoryBytes())) {
            spill();
        }
        return blocks;
    }

    /** Ends the writing, and keeps no memory. */
    Blocks finishOnDisk() {
        finish();
        spill();
        return blocks;
    }

    /** Makes the caller the owner of the finished blocks, and of the bytes of the budget that this returns. */
    long take() {
        taken = true;
        return reservation.handOver();
    }

    @Override
    public void close() {
        if (!taken) {
            blocks.delete();
        }
        reservation.close();
    }
}
