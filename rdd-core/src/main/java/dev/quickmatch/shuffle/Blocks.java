package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.memory.LocalFolders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One list of chunks for each partition: a map task's output, or a spill. Chunks move from memory to the end of one
 * file, and are read from wherever they are, so spills are never merged. Safe for any thread.
 */
public final class Blocks {

    /** A chunk's object, its array's header, and at worst a list and a map entry of its own. */
    private static final int CHUNK_OVERHEAD_BYTES = 144;

    private final LocalFolders folders;
    private final Supplier<ChunkCompressor> compressors;
    private final Map<Integer, List<Chunk>> inMemory = new TreeMap<>();
    private final List<Spill> spills = new ArrayList<>(0);
    private long memoryBytes;
    private @Nullable Path file;
    private boolean deleted;

    Blocks(LocalFolders folders, Supplier<ChunkCompressor> compressors) {
        this.folders = folders;
        this.compressors = compressors;
    }

    synchronized void add(int partition, byte[] chunk) {
        inMemory.computeIfAbsent(partition, absent -> new ArrayList<>(2)).add(new Chunk(chunk));
        memoryBytes += chunk.length + CHUNK_OVERHEAD_BYTES;
    }

    synchronized long memoryBytes() {
        return memoryBytes;
    }

    synchronized List<Chunk> chunks(int partition) {
        if (deleted) {
            throw new IllegalStateException("These blocks were deleted");
        }
        List<Chunk> chunks = new ArrayList<>();
        spills.forEach(spill -> spill.addChunksOf(partition, chunks));
        chunks.addAll(inMemory.getOrDefault(partition, List.of()));
        return chunks;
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
        spills.add(Spill.append(file, inMemory, compressors.get()));
        inMemory.clear();
        memoryBytes = 0;
    }

    /** Leaves the file until nothing refers to these blocks, which must all be on disk. */
    synchronized void deleteWhenUnreachable() {
        Path stored = file;
        Unreachable.then(this, () -> deleteFile(stored));
    }

    synchronized void delete() {
        deleted = true;
        inMemory.clear();
        spills.clear();
        memoryBytes = 0;
        deleteFile(file);
        file = null;
    }

    private static void deleteFile(@Nullable Path file) {
        if (file != null) {
            LocalFolders.delete(file);
        }
    }
}
