package dev.quickmatch.storage;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.memory.ChunkFile;
import dev.quickmatch.memory.FileSection;
import io.netty.util.internal.PlatformDependent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/** Where the chunks of one cached partition lie. One thread fills it, and then any may read it. */
sealed interface ChunkStorage {
    /** {@code firstRecord} is the index in the partition of the chunk's first record. */
    void add(byte[] chunk, long firstRecord) throws IOException;

    /** Makes what was added readable. More may be added afterwards. */
    default void seal() throws IOException {}

    byte[] get(int index) throws IOException;

    long firstRecord(int index) throws IOException;

    /** Frees the chunks. It may be called twice. */
    void free();

    final class Heap implements ChunkStorage {
        private final List<byte[]> chunks = new ArrayList<>();
        private final List<Long> firstRecords = new ArrayList<>();

        @Override
        public void add(byte[] chunk, long firstRecord) {
            chunks.add(chunk);
            firstRecords.add(firstRecord);
        }

        @Override
        public byte[] get(int index) {
            return chunks.get(index);
        }

        @Override
        public long firstRecord(int index) {
            return firstRecords.get(index);
        }

        @Override
        public void free() {}
    }

    /**
     * Direct buffers. They are freed by hand, since they put no pressure on the collector, but count against a
     * container's limit.
     */
    final class OffHeap implements ChunkStorage {
        private final List<ByteBuffer> buffers = new ArrayList<>();
        private final List<Long> firstRecords = new ArrayList<>();
        private final AtomicLong totalBytes;

        /** {@code totalBytes} counts what all off-heap partitions of the executor hold. */
        OffHeap(AtomicLong totalBytes) {
            this.totalBytes = totalBytes;
        }

        @Override
        public synchronized void add(byte[] chunk, long firstRecord) {
            firstRecords.add(firstRecord);
            buffers.add(ByteBuffer.allocateDirect(chunk.length).put(chunk));
            totalBytes.addAndGet(chunk.length);
        }

        @Override
        public synchronized byte[] get(int index) throws IOException {
            if (index >= buffers.size()) {
                throw new IOException("its memory was freed");
            }
            byte[] chunk = new byte[buffers.get(index).capacity()];
            buffers.get(index).get(0, chunk);
            return chunk;
        }

        @Override
        public synchronized long firstRecord(int index) {
            return firstRecords.get(index);
        }

        @Override
        public synchronized void free() {
            for (ByteBuffer buffer : buffers) {
                totalBytes.addAndGet(-buffer.capacity());
                PlatformDependent.freeDirectBuffer(buffer);
            }
            buffers.clear();
        }
    }

    final class Disk implements ChunkStorage {
        private static final int CHUNKS_PER_SECTION = 4096;

        private final ChunkFile file;

        /** By the index of their first chunk. */
        private final NavigableMap<Integer, FileSection> sections = new TreeMap<>();

        private int sealedChunks;

        Disk(ChunkFile file) {
            this.file = file;
        }

        @Override
        public void add(byte[] chunk, long firstRecord) throws IOException {
            file.add(firstRecord, chunk);
            if (file.openChunks() == CHUNKS_PER_SECTION) {
                seal();
            }
        }

        @Override
        public void seal() throws IOException {
            if (file.openChunks() > 0) {
                FileSection section = file.endSection();
                sections.put(sealedChunks, section);
                sealedChunks += section.chunks();
            }
        }

        @Override
        public byte[] get(int index) throws IOException {
            return entry(index).region().read();
        }

        @Override
        public long firstRecord(int index) throws IOException {
            return entry(index).tag();
        }

        @Override
        public void free() {
            file.delete();
        }

        private FileSection.Entry entry(int index) throws IOException {
            Map.Entry<Integer, FileSection> section = requireNonNull(sections.floorEntry(index));
            return section.getValue().entry(index - section.getKey());
        }
    }
}
