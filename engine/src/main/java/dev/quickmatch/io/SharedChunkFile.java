package dev.quickmatch.io;

import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Secret;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file in the {@link SharedStore}: a cached partition, or all that one executor held of one shuffle. A reducer's
 * chunks lie together, in the order of their map tasks. It never outlives its application, so it has no version.
 *
 * <pre>
 * file:      partition... | for each partition, the last one first, a frame of (long where it begins)
 * partition: a frame for each chunk | an empty frame whose map is -1
 * frame:     int partition | int map | int length | int CRC-32C of the bytes | int CRC-32C of the frame's position and those four | bytes
 * </pre>
 */
public final class SharedChunkFile {
    /** In place of a map task, after a partition's last chunk. */
    public static final int END = -1;

    private static final int INDEX = -2;
    private static final int HEADER_BYTES = 5 * Integer.BYTES;
    private static final int INDEX_ENTRY_BYTES = HEADER_BYTES + Long.BYTES;

    private SharedChunkFile() {}

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    private static int checksum(long position, byte[] header) {
        return checksum(ByteBuffer.allocate(Long.BYTES + HEADER_BYTES)
                .putLong(position)
                .put(header, 0, HEADER_BYTES - Integer.BYTES)
                .array());
    }

    /** Takes one partition after another. Closing it deletes the file, unless that is finished. */
    public static final class Writer implements Closeable {
        private final FileSystem files;
        private final Path path;
        private final @Nullable Secret secret;
        private final FSDataOutputStream out;
        private final List<Long> starts = new ArrayList<>(List.of(0L));
        private long position;
        private boolean finished;

        Writer(FileSystem files, Path path, @Nullable Secret secret) throws IOException {
            this.files = files;
            this.path = path;
            this.secret = secret;
            this.out = files.create(path, false);
        }

        public void add(int map, byte[] chunk) throws IOException {
            writeFrame(starts.size() - 1, map, secret == null ? chunk : secret.seal(chunk));
        }

        public void endPartition() throws IOException {
            writeFrame(starts.size() - 1, END, new byte[0]);
            starts.add(position);
        }

        /** Returns the file as a holder of data. */
        public Peer finish() throws IOException {
            for (int partition = starts.size() - 2; partition >= 0; partition--) {
                writeFrame(
                        partition,
                        INDEX,
                        ByteBuffer.allocate(Long.BYTES)
                                .putLong(starts.get(partition))
                                .array());
            }
            out.close();
            finished = true;
            return Peer.stored(path.toString());
        }

        public long bytes() {
            return position;
        }

        private void writeFrame(int partition, int map, byte[] bytes) throws IOException {
            ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES)
                    .putInt(partition)
                    .putInt(map)
                    .putInt(bytes.length)
                    .putInt(checksum(bytes));
            out.write(header.putInt(checksum(position, header.array())).array());
            out.write(bytes);
            position += (long) HEADER_BYTES + bytes.length;
        }

        @Override
        public void close() throws IOException {
            if (!finished) {
                try {
                    out.close();
                } finally {
                    files.delete(path, false);
                }
            }
        }
    }

    /** Stands before one frame, whose header it has checked. Any damage is an {@link IOException}. */
    public static final class Reader implements Closeable {
        private final FileSystem files;
        private final Path path;
        private final @Nullable Secret secret;
        private final FSDataInputStream in;
        private int partition;
        private long position;
        private int map;
        private int length;
        private int crc;

        Reader(FileSystem files, Path path, @Nullable Secret secret) throws IOException {
            this.files = files;
            this.path = path;
            this.secret = secret;
            this.in = files.open(path);
        }

        /** Call it first. {@code from} is 0 for the partition's beginning, or else an earlier {@link #position}. */
        public void seek(int wanted, long from) throws IOException {
            partition = wanted;
            if (from != 0 || wanted == 0) {
                moveTo(from);
                return;
            }
            moveTo(files.getFileStatus(path).getLen() - (wanted + 1L) * INDEX_ENTRY_BYTES);
            if (map != INDEX) {
                throw damaged("it is cut short");
            }
            moveTo(ByteBuffer.wrap(body()).getLong());
        }

        public long position() {
            return position;
        }

        /** The map task of the next chunk, or {@link #END}. */
        public int map() {
            return map;
        }

        public int nextBytes() {
            return length;
        }

        public byte[] next() throws IOException {
            byte[] stored = body();
            skip();
            try {
                return secret == null ? stored : secret.unseal(stored);
            } catch (IllegalArgumentException e) {
                throw damaged("it is not what this application wrote");
            }
        }

        public void skip() throws IOException {
            moveTo(position + HEADER_BYTES + length);
        }

        private void moveTo(long frame) throws IOException {
            ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
            try {
                in.seek(frame);
                in.readFully(header.array());
            } catch (EOFException e) {
                throw damaged("it is cut short");
            }
            if (header.getInt(HEADER_BYTES - Integer.BYTES) != checksum(frame, header.array())
                    || header.getInt() != partition) {
                throw damaged("a checksum is wrong");
            }
            position = frame;
            map = header.getInt();
            length = header.getInt();
            crc = header.getInt();
        }

        private byte[] body() throws IOException {
            byte[] bytes = new byte[length];
            try {
                in.readFully(bytes);
            } catch (EOFException e) {
                throw damaged("it is cut short");
            }
            if (checksum(bytes) != crc) {
                throw damaged("a checksum is wrong");
            }
            return bytes;
        }

        private IOException damaged(String how) {
            return new IOException(path + " is damaged: " + how);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
