package dev.quickmatch.storage;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.SizeEstimator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts one partition into the form that its level asks for, as far as memory allows. Used once, on one thread. */
final class BlockWriter implements AutoCloseable {
    private static final int FIRST_SEGMENT = 4;
    private static final int LARGEST_SEGMENT = 1024;
    private static final long SEGMENT_BYTES = 1 << 20;
    private static final int CHUNK_OVERHEAD_BYTES = 64;

    private final BlockId id;
    private final CacheStore store;
    private final CacheStore.Setup setup;
    private @Nullable Content content;
    private long bytes;
    private boolean onDisk;
    private boolean refused;

    BlockWriter(BlockId id, CacheStore store, CacheStore.Setup setup) {
        this.id = id;
        this.store = store;
        this.setup = setup;
    }

    /** Returns whether it took every record. If not, it holds those that it took, and the rest are still to be read. */
    boolean fill(Iterator<@Nullable Object> records, Level level, Reservation reservation) throws IOException {
        if (!level.memory()) {
            encode(records, begin(disk()), level, null);
        } else if (level.offHeap() || !level.objects()) {
            Shelf shelf = level.offHeap() ? new Shelf.OffHeap(store.offHeapBytes) : new Shelf.Heap(new ArrayList<>());
            encode(records, begin(shelf), level, reservation);
        } else {
            ObjectContent objects = gather(records, reservation);
            content = objects;
            if (refused && level.disk()) {
                refused = false;
                copyToDisk(objects, level);
                objects.segments().clear();
                reservation.close();
                encode(records, (EncodedContent) requireNonNull(content), level, null);
            }
        }
        return !refused;
    }

    void copyToDisk(Content original, Level level) throws IOException {
        EncodedContent copy = begin(disk());
        if (original instanceof EncodedContent encoded) {
            encoded.copyTo(copy);
        } else {
            encode(original.records(0, () -> {}), copy, level, null);
        }
    }

    /** The records that it has taken. */
    Content content() {
        return requireNonNull(content);
    }

    /** Makes the caller the owner of the content. */
    Content take() {
        Content taken = content();
        content = null;
        return taken;
    }

    boolean isOnDisk() {
        return onDisk;
    }

    @Override
    public void close() {
        if (content != null) {
            take().free();
        }
    }

    private ObjectContent gather(Iterator<@Nullable Object> records, Reservation reservation) {
        SizeEstimator estimator = new SizeEstimator();
        List<@Nullable Object[]> segments = new ArrayList<>();
        int length = FIRST_SEGMENT;
        while (!refused && records.hasNext()) {
            @Nullable Object[] segment = nextSegment(records, length);
            segments.add(segment);
            long segmentBytes =
                    estimator.ofElements(segment, segment.length) + (4L + segment.length) * SizeEstimator.REFERENCE;
            bytes += segmentBytes;
            refused = !reservation.tryResize(bytes);
            length = segmentBytes < SEGMENT_BYTES ? Math.min(LARGEST_SEGMENT, 2 * length) : Math.max(1, length / 2);
        }
        return new ObjectContent(segments);
    }

    private static @Nullable Object[] nextSegment(Iterator<@Nullable Object> records, int most) {
        @Nullable Object[] segment = new Object[most];
        int count = 0;
        while (count < most && records.hasNext()) {
            segment[count++] = records.next();
        }
        return count == most ? segment : Arrays.copyOf(segment, count);
    }

    private void encode(
            Iterator<@Nullable Object> records, EncodedContent target, Level level, @Nullable Reservation reservation) {
        Codecs codecs = setup.codecs();
        ChunkCompressor compressor = codecs.newCompressor(setup.compress());
        ChunkWriter writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, plain -> {
            byte[] chunk = compressor.shrink(plain);
            try {
                if (!onDisk && !makeRoom(chunk.length, level, requireNonNull(reservation))) {
                    refused = !level.disk();
                    if (!refused) {
                        target.moveTo(disk());
                        reservation.close();
                    }
                }
                target.add(chunk, codecs.open(plain).records());
            } catch (IOException e) {
                throw Sneaky.rethrow(e);
            }
        });
        while (!refused && records.hasNext()) {
            writer.write(records.next());
        }
        writer.flush();
    }

    private boolean makeRoom(int chunkBytes, Level level, Reservation reservation) {
        bytes += chunkBytes + CHUNK_OVERHEAD_BYTES;
        return (!level.offHeap() || store.makeRoomOffHeap(chunkBytes, id.dataset())) && reservation.tryResize(bytes);
    }

    private EncodedContent begin(Shelf shelf) {
        // The content outlives this writer, and must not keep it.
        BlockId block = id;
        CacheStore owner = store;
        EncodedContent begun = new EncodedContent(id, shelf, setup.codecs(), () -> owner.drop(block));
        content = begun;
        return begun;
    }

    private Shelf disk() throws IOException {
        onDisk = true;
        return new Shelf.Disk(setup.folders().newPath("cache"));
    }
}
