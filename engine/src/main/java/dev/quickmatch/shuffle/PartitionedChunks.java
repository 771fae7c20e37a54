package dev.quickmatch.shuffle;

import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.memory.ChunkFile;
import dev.quickmatch.memory.FileRegion;
import dev.quickmatch.memory.FileSection;
import dev.quickmatch.memory.LocalFolders;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One list of chunks for each partition: a map task's output, or a spill. Chunks move from memory to a new section of
 * one file, and are read from wherever they are, so spills are never merged. Safe for any thread.
 */
public final class PartitionedChunks {
    /** A chunk's header, its entry when it is written, and at worst a list and a map entry of its own. */
    private static final int CHUNK_OVERHEAD_BYTES = 160;

    private final LocalFolders folders;
    private final Supplier<ChunkCompressor> compressors;

    /** What will be the next section. */
    private final Map<Integer, List<byte[]>> inMemory = new TreeMap<>();

    private final List<FileSection> sections = new ArrayList<>(0);
    private long memoryBytes;
    private @Nullable ChunkFile file;
    private boolean deleted;

    PartitionedChunks(LocalFolders folders, Supplier<ChunkCompressor> compressors) {
        this.folders = folders;
        this.compressors = compressors;
    }

    synchronized void add(int partition, byte[] chunk) {
        inMemory.computeIfAbsent(partition, absent -> new ArrayList<>(2)).add(chunk);
        memoryBytes += (long) chunk.length + CHUNK_OVERHEAD_BYTES;
    }

    synchronized long memoryBytes() {
        return memoryBytes;
    }

    /** Call it only once the adding has ended. A cursor's place then stays valid, also when the chunks move to disk. */
    Cursor cursor(int partition, int section, int chunk) {
        return new Cursor(partition, section, chunk);
    }

    /** {@code failed} makes the exception to throw if the file cannot be read. */
    Iterator<byte[]> chunks(int partition, Function<IOException, RuntimeException> failed) {
        Cursor cursor = cursor(partition, 0, 0);
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return cursor.nextBytes() >= 0;
                } catch (IOException e) {
                    throw failed.apply(e);
                }
            }

            @Override
            public byte[] next() {
                try {
                    return cursor.next();
                } catch (IOException e) {
                    throw failed.apply(e);
                }
            }
        };
    }

    /** A spill's records. */
    Iterator<@Nullable Object> records(int partition, Workspace workspace) {
        return workspace
                .codecs()
                .decode(chunks(
                        partition,
                        e -> workspace
                                .resources()
                                .diskFailed(new IOException("Cannot read back a spill: " + e.getMessage(), e))));
    }

    /** If this throws, every chunk can still be read. */
    synchronized void moveToDisk() throws IOException {
        if (memoryBytes == 0) {
            return;
        }
        if (file == null) {
            file = folders.newChunkFile("blocks");
        }
        ChunkCompressor compressor = compressors.get();
        for (Map.Entry<Integer, List<byte[]>> partition : inMemory.entrySet()) {
            for (byte[] chunk : partition.getValue()) {
                file.add(partition.getKey(), compressor.shrink(chunk));
            }
        }
        sections.add(file.endSection());
        inMemory.clear();
        memoryBytes = 0;
    }

    /** Leaves the file until nothing refers to these chunks, which must all be on disk. */
    synchronized void deleteWhenUnreachable() {
        if (file != null) {
            Unreachable.then(this, file::delete);
        }
    }

    synchronized void delete() {
        deleted = true;
        inMemory.clear();
        sections.clear();
        memoryBytes = 0;
        if (file != null) {
            file.delete();
            file = null;
        }
    }

    /** A place among one partition's chunks. It keeps no chunk in memory. Used on one thread. */
    final class Cursor {
        private final int partition;
        private int section;
        private int chunk;

        /** The partition's chunks in {@link #section}, once they have been looked up on disk. */
        private @Nullable List<FileRegion> regions;

        private Cursor(int partition, int section, int chunk) {
            this.partition = partition;
            this.section = section;
            this.chunk = chunk;
        }

        int section() {
            return section;
        }

        int chunk() {
            return chunk;
        }

        /** The size of the next chunk as it is stored, or -1 at the end. */
        int nextBytes() throws IOException {
            Object next = peek();
            return next instanceof FileRegion region ? region.length() : next instanceof byte[] held ? held.length : -1;
        }

        byte[] next() throws IOException {
            try {
                Object next = peek();
                if (next == null) {
                    throw new NoSuchElementException();
                }
                byte[] bytes = next instanceof FileRegion region ? region.read() : (byte[]) next;
                chunk++;
                return bytes;
            } finally {
                // The file may be deleted as soon as nothing refers to these chunks.
                Reference.reachabilityFence(PartitionedChunks.this);
            }
        }

        /** A {@code byte[]}, a {@link FileRegion}, or null at the end. */
        private @Nullable Object peek() throws IOException {
            while (regions == null || chunk >= regions.size()) {
                if (regions != null) {
                    regions = null;
                    section++;
                    chunk = 0;
                }
                FileSection stored;
                synchronized (PartitionedChunks.this) {
                    if (deleted) {
                        throw new IOException("it was deleted");
                    } else if (section >= sections.size()) {
                        List<byte[]> held = inMemory.getOrDefault(partition, List.of());
                        return chunk < held.size() ? held.get(chunk) : null;
                    }
                    stored = sections.get(section);
                }
                regions = stored.regionsOf(partition);
            }
            return regions.get(chunk);
        }
    }
}
