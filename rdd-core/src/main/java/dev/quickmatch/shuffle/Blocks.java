package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Keys;
import dev.quickmatch.memory.LocalFolders;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One list of chunks for each partition: a map task's output, or a spill. Chunks move from memory to the end of one
 * file, and are read from wherever they are, so spills are never merged. Safe for any thread.
 */
public final class Blocks {
    private static final Logger LOG = LoggerFactory.getLogger(Blocks.class);

    /** A chunk's object, its array's header and its place in a list. */
    private static final int CHUNK_OVERHEAD_BYTES = 96;

    private final LocalFolders folders;
    private final boolean compress;
    private final Map<Integer, List<Chunk>> byPartition = new TreeMap<>();
    private long memoryBytes;
    private @Nullable Path file;
    private boolean deleted;

    Blocks(LocalFolders folders, boolean compress) {
        this.folders = folders;
        this.compress = compress;
    }

    synchronized void add(int partition, byte[] chunk) {
        byPartition.computeIfAbsent(partition, absent -> new ArrayList<>(2)).add(new Chunk(chunk));
        memoryBytes += chunk.length + CHUNK_OVERHEAD_BYTES;
    }

    synchronized long memoryBytes() {
        return memoryBytes;
    }

    /** The caller must not change the list. */
    synchronized List<Chunk> chunks(int partition) {
        if (deleted) {
            throw new IllegalStateException("These blocks were deleted");
        }
        return byPartition.getOrDefault(partition, List.of());
    }

    Iterator<@Nullable Object> records(int partition, Codecs codecs) {
        return codecs.decode(Iterators.map(chunks(partition).iterator(), chunk -> {
            try {
                return chunk.load();
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot read back a spill: " + e.getMessage(), e);
            } finally {
                // The file may be deleted as soon as nothing refers to these blocks.
                Reference.reachabilityFence(this);
            }
        }));
    }

    /** If this throws, every chunk can still be read. */
    synchronized void moveToDisk() throws IOException {
        if (memoryBytes == 0) {
            return;
        }
        if (file == null) {
            file = folders.newPath("blocks");
        }
        ChunkCompressor compressor = new ChunkCompressor(compress);
        long offset = file.toFile().length();
        try (OutputStream out = new BufferedOutputStream(new FileOutputStream(file.toFile(), true), 1 << 16)) {
            for (List<Chunk> chunks : byPartition.values()) {
                for (Chunk chunk : chunks) {
                    byte[] bytes = chunk.inMemory();
                    if (bytes != null) {
                        byte[] stored = compressor.shrink(bytes);
                        out.write(stored);
                        chunk.copiedTo(file, offset, stored);
                        offset += stored.length;
                    }
                }
            }
        } catch (IOException e) {
            throw new IOException(
                    "Cannot spill to " + file + ": " + e.getMessage() + ". Make room there, or set "
                            + Keys.LOCAL_DIRS.key() + ".",
                    e);
        }
        byPartition.values().forEach(chunks -> chunks.forEach(Chunk::dropFromMemory));
        memoryBytes = 0;
    }

    /** Leaves the file until nothing refers to these blocks, which must all be on disk. */
    synchronized void deleteWhenUnreachable() {
        Path stored = file;
        Unreachable.then(this, () -> deleteFile(stored));
    }

    synchronized void delete() {
        deleted = true;
        byPartition.clear();
        memoryBytes = 0;
        deleteFile(file);
        file = null;
    }

    private static void deleteFile(@Nullable Path file) {
        try {
            if (file != null) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            LOG.warn("Could not delete {}: {}", file, e.toString());
        }
    }
}
