package dev.quickmatch.storage;

import dev.quickmatch.memory.FileRegion;
import dev.quickmatch.memory.LocalFolders;
import io.netty.util.internal.PlatformDependent;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Where the chunks of one cached partition lie. One thread fills it, and then any may read it. */
sealed interface Shelf {
    void add(byte[] chunk) throws IOException;

    byte[] get(int index) throws IOException;

    /** It may be called twice. */
    void free();

    record Heap(List<byte[]> chunks) implements Shelf {
        @Override
        public void add(byte[] chunk) {
            chunks.add(chunk);
        }

        @Override
        public byte[] get(int index) {
            return chunks.get(index);
        }

        @Override
        public void free() {}
    }

    /** Freed by hand: the collector feels no pressure from it, and a container's limit does. */
    final class OffHeap implements Shelf {
        private final List<ByteBuffer> buffers = new ArrayList<>();
        private final AtomicLong totalBytes;

        /** {@code totalBytes} counts what all such shelves hold. */
        OffHeap(AtomicLong totalBytes) {
            this.totalBytes = totalBytes;
        }

        @Override
        public synchronized void add(byte[] chunk) {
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
        public synchronized void free() {
            for (ByteBuffer buffer : buffers) {
                totalBytes.addAndGet(-buffer.capacity());
                PlatformDependent.freeDirectBuffer(buffer);
            }
            buffers.clear();
        }
    }

    final class Disk implements Shelf {
        private final Path file;
        private final List<FileRegion> regions = new ArrayList<>();
        private long bytes;

        Disk(Path file) {
            this.file = file;
        }

        @Override
        public void add(byte[] chunk) throws IOException {
            try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
                out.write(chunk);
            } catch (IOException e) {
                throw LocalFolders.cannotWrite(file, e);
            }
            regions.add(new FileRegion(file, bytes, chunk.length, FileRegion.checksumOf(chunk)));
            bytes += chunk.length;
        }

        @Override
        public byte[] get(int index) throws IOException {
            return regions.get(index).read();
        }

        @Override
        public void free() {
            LocalFolders.delete(file);
        }
    }
}
