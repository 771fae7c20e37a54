package dev.quickmatch.memory;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some chunks of a {@link ChunkFile}, each with a tag, found through the index that follows them. Safe for any thread.
 *
 * <pre>
 * section: chunk... | entry...
 * entry:   long tag | long offset | int length | int checksum of the chunk | int checksum of the entry so far
 * </pre>
 *
 * @param cipher of the chunks and the entries; null if they are not encrypted
 */
public record FileSection(Path file, @Nullable SectionCipher cipher, long indexOffset, int chunks) {
    static final int ENTRY_BYTES = 2 * Long.BYTES + 3 * Integer.BYTES;
    private static final int CHECKED_BYTES = ENTRY_BYTES - Integer.BYTES;
    private static final int ENTRIES_PER_READ = 128;

    /** One chunk's tag and place. */
    public record Entry(long tag, FileRegion region) {}

    static byte[] entryOf(long tag, long offset, byte[] chunk) {
        ByteBuffer entry = ByteBuffer.allocate(ENTRY_BYTES);
        entry.putLong(tag).putLong(offset).putInt(chunk.length).putInt(FileRegion.checksumOf(chunk, 0, chunk.length));
        return entry.putInt(FileRegion.checksumOf(entry.array(), 0, CHECKED_BYTES))
                .array();
    }

    public Entry entry(int chunk) throws IOException {
        try (Index index = new Index()) {
            return index.get(chunk);
        }
    }

    /** The chunks that have a tag, in the order in which they were added. */
    public List<FileRegion> regionsOf(long tag) throws IOException {
        try (Index index = new Index()) {
            List<FileRegion> regions = new ArrayList<>();
            for (int chunk = index.firstFrom(tag); chunk < chunks; chunk++) {
                Entry entry = index.get(chunk);
                if (entry.tag() != tag) {
                    break;
                }
                regions.add(entry.region());
            }
            return regions;
        }
    }

    /** The open file, and the entries that were read last. */
    private final class Index implements AutoCloseable {
        private final RandomAccessFile in;
        private final ByteBuffer page = ByteBuffer.allocate(Math.min(chunks, ENTRIES_PER_READ) * ENTRY_BYTES);
        private int firstInPage = -1;

        Index() throws IOException {
            in = new RandomAccessFile(file.toFile(), "r");
        }

        int firstFrom(long tag) throws IOException {
            int low = 0;
            int high = chunks;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (get(middle).tag() < tag) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        Entry get(int chunk) throws IOException {
            int first = chunk - chunk % ENTRIES_PER_READ;
            long pageOffset = indexOffset + (long) first * ENTRY_BYTES;
            if (first != firstInPage) {
                int bytes = Math.min(ENTRIES_PER_READ, chunks - first) * ENTRY_BYTES;
                FileRegion.readFully(in, file, cipher, pageOffset, page.array(), bytes);
                firstInPage = first;
            }
            int at = (chunk - first) * ENTRY_BYTES;
            if (FileRegion.checksumOf(page.array(), at, CHECKED_BYTES) != page.getInt(at + CHECKED_BYTES)) {
                throw FileRegion.corrupt(file, pageOffset + at);
            }
            page.position(at);
            return new Entry(
                    page.getLong(), new FileRegion(file, cipher, page.getLong(), page.getInt(), page.getInt()));
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
