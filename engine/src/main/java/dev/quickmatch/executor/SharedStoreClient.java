package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Failures;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.io.SharedChunkFile;
import dev.quickmatch.io.SharedStore;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.net.Peer;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.shuffle.ShufflePage;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import dev.quickmatch.storage.CacheStore;
import dev.quickmatch.storage.MissingBlock;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and writes the files of the {@link SharedStore} for one executor. Safe for any thread. */
final class SharedStoreClient {
    private static final Logger LOG = LoggerFactory.getLogger(SharedStoreClient.class);
    private static final int READER_THREADS = 8;

    /** Fills a file with one partition or more. */
    interface Content {
        void writeTo(SharedChunkFile.Writer out, ChunkCompressor compressor) throws IOException;
    }

    /** A file that is whole. */
    record Written(Peer file, long bytes) {}

    final ExecutorService readerThreads = Executors.newFixedThreadPool(READER_THREADS, new DaemonThreads("store"));

    private final ExecutorServices services;

    /** The partitions that were cached from here, for the tasks that were launched before the driver knew. */
    private final Map<BlockId, Peer> ownBlocks = new ConcurrentHashMap<>();

    private volatile @Nullable SharedStore store;

    SharedStoreClient(ExecutorServices services) {
        this.services = services;
    }

    void use(SharedStore opened) {
        store = opened;
    }

    /** Whether partitions of this level are cached in the store. */
    boolean keeps(CacheLevel level) {
        SharedStore current = store;
        return level.offHeap() && current != null && current.blockFolder() != null;
    }

    /** The driver does not know of the file until {@link #announce}. */
    Written cache(BlockId block, Iterator<@Nullable Object> records, TaskResources task) {
        SharedStore current = requireNonNull(store);
        SharedChunkFile.Writer out;
        try {
            out = task.closeAtEnd(
                    current.create(requireNonNull(current.blockFolder()), nameOf(block), services.fileSystems));
        } catch (IOException e) {
            throw cannotStore(block, e);
        }
        ChunkCompressor compressor = services.codecs.newCompressor(services.compress);
        ChunkWriter chunks = services.codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunk -> {
            try {
                out.add(0, compressor.shrink(chunk));
            } catch (IOException e) {
                throw cannotStore(block, e);
            }
        });
        while (records.hasNext()) {
            chunks.write(records.next());
        }
        chunks.flush();
        task.checkNothingLost();
        try {
            out.endPartition();
            return new Written(out.finish(), out.bytes());
        } catch (IOException e) {
            throw cannotStore(block, e);
        }
    }

    private static UncheckedIOException cannotStore(BlockId block, IOException cause) {
        return new UncheckedIOException(
                "Cannot store partition " + block.partition() + " of RDD " + block.rdd() + " ("
                        + StorageKeys.BLOCK_STORE.key() + "): " + Failures.firstLine(cause),
                cause);
    }

    /** Writes a file of a hand-over. */
    Written handOver(String name, Content content) throws IOException {
        SharedStore current = requireNonNull(store);
        try (SharedChunkFile.Writer out =
                current.create(requireNonNull(current.fallbackFolder()), name, services.fileSystems)) {
            content.writeTo(out, services.codecs.newCompressor(services.compress));
            return new Written(out.finish(), out.bytes());
        }
    }

    static String nameOf(BlockId block) {
        return "rdd-" + block.rdd() + "-" + block.partition();
    }

    void announce(BlockId block, Written written) {
        services.driver.send(new ToDriver.BlockStored(block, written.file(), new CacheStore.Size(0, written.bytes())));
        ownBlocks.put(block, written.file());
    }

    Optional<Peer> ownFile(BlockId block) {
        return Optional.ofNullable(ownBlocks.get(block));
    }

    void forget(int rdd) {
        ownBlocks.keySet().removeIf(block -> block.rdd() == rdd);
    }

    /** The chunks of a cached partition, unless the file cannot give even the first. Later ones throw {@link MissingBlock}. */
    Optional<Iterator<byte[]>> read(BlockId block, Peer file, TaskResources task) {
        SharedChunkFile.Reader in;
        try {
            in = task.closeAtEnd(open(file));
            in.seek(0, 0);
        } catch (IOException e) {
            lost(block, file, e);
            return Optional.empty();
        }
        return Optional.of(new Iterator<>() {
            @Override
            public boolean hasNext() {
                return in.map() != SharedChunkFile.END;
            }

            @Override
            public byte[] next() {
                try {
                    byte[] chunk = in.next();
                    if (!hasNext()) {
                        task.forget(in);
                        in.close();
                    }
                    return chunk;
                } catch (IOException e) {
                    lost(block, file, e);
                    throw new MissingBlock(block, Failures.firstLine(e));
                }
            }
        });
    }

    private void lost(BlockId block, Peer file, IOException cause) {
        // A task that is killed may be interrupted in the middle of a read, which says nothing against the file.
        if (Thread.currentThread().isInterrupted()
                || (cause instanceof InterruptedIOException && !(cause instanceof SocketTimeoutException))) {
            throw new UncheckedIOException(cause);
        }
        ownBlocks.remove(block, file);
        services.driver.send(new ToDriver.BlockStored(block, file, null));
        LOG.info("Cannot read {}", file.executorId(), cause);
        services.warnOnce("Partitions of RDD " + block.rdd()
                + " are computed again, because their files in the shared store are gone or damaged.");
    }

    CompletableFuture<ShufflePage> fetch(Peer file, ShufflePage.Request request) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try (SharedChunkFile.Reader in = open(file)) {
                        return page(in, request);
                    } catch (IOException e) {
                        throw new CompletionException(e);
                    }
                },
                readerThreads);
    }

    private static ShufflePage page(SharedChunkFile.Reader in, ShufflePage.Request request) throws IOException {
        List<Integer> maps = request.maps();
        List<ShufflePage.Piece> pieces = new ArrayList<>();
        long bytes = 0;
        int done = 0;
        in.seek(request.partition(), request.firstChunk());
        while (done < maps.size()) {
            if (in.map() == SharedChunkFile.END || in.map() > maps.get(done)) {
                done++;
            } else if (in.map() < maps.get(done)) {
                in.skip();
            } else if (request.endsBefore(bytes, in.nextBytes())) {
                break;
            } else {
                bytes += (long) in.nextBytes() + ShufflePage.Piece.OVERHEAD_BYTES;
                pieces.add(new ShufflePage.Piece(in.map(), in.next()));
            }
        }
        return new ShufflePage(pieces, done, in.position());
    }

    private SharedChunkFile.Reader open(Peer file) throws IOException {
        return requireNonNull(store).open(file.executorId(), services.fileSystems);
    }
}
