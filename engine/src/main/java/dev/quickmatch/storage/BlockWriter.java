package dev.quickmatch.storage;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts one partition into the form that its level asks for, as far as memory allows. Used once, on one thread. */
final class BlockWriter implements TaskResources.Spillable {
    private static final Logger LOG = LoggerFactory.getLogger(BlockWriter.class);
    private static final int CHUNK_OVERHEAD_BYTES = 64;

    private final BlockId id;
    private final CacheLevel level;
    private final CacheStore store;
    private final CacheStore.Setup setup;
    private final TaskResources task;
    private final Reservation reservation;
    private @Nullable BlockContent content;
    private long bytes;
    private boolean onDisk;
    private boolean refused;
    private boolean maySpill;

    BlockWriter(BlockId id, CacheLevel level, CacheStore store, CacheStore.Setup setup, TaskResources task) {
        this.id = id;
        this.level = level;
        this.store = store;
        this.setup = setup;
        this.task = task;
        this.reservation = task.reserveUnlimited(id.rdd());
    }

    /** Returns whether it took every record. If not, it holds those that it took, and the rest are still to be read. */
    boolean fill(Iterator<@Nullable Object> records) throws IOException {
        maySpill = true;
        try {
            if (!level.memory()) {
                content = newContent(disk());
                onDisk = true;
            } else if (level.offHeap() || !level.objects()) {
                content = newContent(
                        level.offHeap() ? new ChunkStorage.OffHeap(store.offHeapBytes) : new ChunkStorage.Heap());
            } else {
                gather(records);
            }
            if (content instanceof EncodedContent encoded) {
                encode(records, encoded, () -> !refused);
            }
        } finally {
            maySpill = false;
        }
        return !refused;
    }

    /** If this throws, the writer is as it was. */
    void copyToDisk(BlockContent original) throws IOException {
        EncodedContent copy = newContent(disk());
        boolean wasOnDisk = onDisk;
        onDisk = true;
        try {
            if (original instanceof EncodedContent encoded) {
                encoded.copyTo(copy);
            } else {
                encode(original.records(0, () -> {}), copy, () -> true);
            }
            content = copy;
        } catch (Throwable e) {
            onDisk = wasOnDisk;
            copy.free();
            throw e;
        }
    }

    /**
     * Called while the next record is being computed. If the level has no disk, the partition is not cached, and the
     * disk only holds the records taken so far until the task has read them.
     */
    @Override
    public boolean trySpill() {
        if (!maySpill || onDisk || bytes == 0) {
            return false;
        }
        try {
            leaveMemory();
        } catch (IOException | RuntimeException e) {
            LOG.debug("Partition {} of RDD {} cannot make way for a table", id.partition(), id.rdd(), e);
            maySpill = false;
            return false;
        }
        refused = !level.disk();
        return true;
    }

    /** The records that it has taken. */
    BlockContent content() {
        return requireNonNull(content);
    }

    /** Makes the caller the owner of the content. */
    BlockContent take() {
        BlockContent taken = content();
        content = null;
        return taken;
    }

    /** Makes the caller the owner of the content's part of the budget. */
    long takeBytes() {
        return reservation.handOver();
    }

    boolean isOnDisk() {
        return onDisk;
    }

    @Override
    public void close() {
        if (content != null) {
            take().free();
        }
        reservation.close();
        task.forget(this);
    }

    /** Keeps records as objects until they end, or memory does. */
    private void gather(Iterator<@Nullable Object> records) throws IOException {
        RecordSegmenter segmenter = new RecordSegmenter(records);
        List<@Nullable Object[]> segments = new ArrayList<>();
        content = new ObjectContent(segments);
        while (!refused && !onDisk && records.hasNext()) {
            @Nullable Object[] segment = segmenter.next();
            if (content instanceof EncodedContent spilled) {
                encode(Arrays.asList(segment).iterator(), spilled, () -> true);
            } else {
                segments.add(segment);
                bytes += segmenter.lastBytes();
                makeRoom(true);
            }
        }
    }

    private void encode(Iterator<@Nullable Object> records, EncodedContent target, BooleanSupplier goOn)
            throws IOException {
        Codecs codecs = setup.codecs();
        ChunkCompressor compressor = codecs.newCompressor(setup.compress());
        ChunkWriter writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, plain -> {
            byte[] chunk = compressor.shrink(plain);
            try {
                if (!onDisk) {
                    bytes += (long) chunk.length + CHUNK_OVERHEAD_BYTES;
                    makeRoom(!level.offHeap() || store.makeRoomOffHeap(chunk.length, id.rdd()));
                }
                target.add(chunk, codecs.open(plain).records());
            } catch (IOException e) {
                throw Sneaky.rethrow(e);
            }
        });
        while (goOn.getAsBoolean() && records.hasNext()) {
            writer.write(records.next());
        }
        writer.flush();
        target.seal();
    }

    /**
     * Reserves memory for the records so far. Failing that, they go to disk if the level allows, and otherwise the
     * partition is not cached.
     */
    private void makeRoom(boolean mayStay) throws IOException {
        if (mayStay && reservation.tryResize(bytes)) {
            return;
        }
        if (level.disk()) {
            leaveMemory();
        } else {
            refused = true;
        }
    }

    private void leaveMemory() throws IOException {
        if (content instanceof ObjectContent objects) {
            copyToDisk(objects);
            objects.segments().clear();
        } else {
            ((EncodedContent) content()).moveTo(disk());
            onDisk = true;
        }
        reservation.close();
    }

    private EncodedContent newContent(ChunkStorage storage) {
        // The content outlives this writer, and must not keep it.
        BlockId block = id;
        CacheStore owner = store;
        return new EncodedContent(id, storage, setup.codecs(), () -> owner.drop(block));
    }

    private ChunkStorage disk() throws IOException {
        return new ChunkStorage.Disk(setup.folders().newChunkFile("cache"));
    }
}
