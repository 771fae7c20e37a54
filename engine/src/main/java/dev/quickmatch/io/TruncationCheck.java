package dev.quickmatch.io;

import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.SequenceFile;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.io.compress.bzip2.CBZip2InputStream;

/**
 * Checks that a block-compressed sequence file, an Avro file or a bzip2 file ends with a whole block. Their readers
 * may take the end of the file within a block for the end of the records.
 */
final class TruncationCheck {
    private static final int SEQUENCE_MAGIC = 'S' << 24 | 'E' << 16 | 'Q' << 8 | 6;
    private static final int AVRO_MAGIC = 'O' << 24 | 'b' << 16 | 'j' << 8 | 1;
    private static final int SYNC_BYTES = 16;
    private static final int BZIP2_MARK_BITS = 48;
    private static final int BZIP2_PADDING_BYTES = 64 * 1024;
    private static final int FIRST_WINDOW_BYTES = 256 * 1024;

    /** The lengths of the keys, the keys, the lengths of the values, and the values. */
    private static final int BUFFERS_IN_A_BLOCK = 4;

    private TruncationCheck() {}

    /** Any other kind of file passes. */
    static void check(FileSystem files, Path file, long fileBytes) throws IOException {
        try (FSDataInputStream in = files.open(file)) {
            int magic = fileBytes < Integer.BYTES ? 0 : in.readInt();
            boolean whole = switch (magic) {
                case SEQUENCE_MAGIC -> isWholeSequenceFile(in, fileBytes);
                case AVRO_MAGIC -> isWholeAvroFile(in, fileBytes);
                default -> fileBytes == 0 || !file.getName().endsWith(".bz2") || isWholeBzip2File(in, fileBytes);
            };
            if (!whole) {
                throw new EOFException();
            }
        }
    }

    /** A stream ends with a mark, at any bit, and a checksum. Padding may follow, but not the "B" of another stream. */
    private static boolean isWholeBzip2File(FSDataInputStream in, long fileBytes) throws IOException {
        int length = (int) Math.min(BZIP2_PADDING_BYTES, fileBytes);
        byte[] tail = read(in, fileBytes - length, length);
        long bits = 0;
        for (int bit = length * Byte.SIZE - 1; bit >= 0; bit--) {
            bits = bits >>> 1 | (tail[bit / Byte.SIZE] >> (7 - bit % Byte.SIZE) & 1L) << (BZIP2_MARK_BITS - 1);
            if (bits == CBZip2InputStream.EOS_DELIMITER) {
                int end = (bit + BZIP2_MARK_BITS + Integer.SIZE + 7) / Byte.SIZE;
                return end == length || (end < length && tail[end] != 'B');
            }
        }
        return false;
    }

    private static boolean isWholeSequenceFile(FSDataInputStream in, long fileBytes) throws IOException {
        Text.skip(in); // The class of the keys.
        Text.skip(in); // The class of the values.
        boolean compressed = in.readBoolean();
        boolean byBlocks = in.readBoolean();
        if (!compressed || !byBlocks) {
            return true;
        }
        Text.skip(in); // The codec.
        new SequenceFile.Metadata().readFields(in);
        byte[] sync = read(in, in.getPos(), SYNC_BYTES);
        long bodyBytes = fileBytes - in.getPos();
        for (long window = FIRST_WINDOW_BYTES; ; window *= 4) {
            int length = Math.toIntExact(Math.min(window, bodyBytes));
            byte[] tail = read(in, fileBytes - length, length);
            for (int at = length - SYNC_BYTES; at >= 0; at--) {
                if (tail[at] == sync[0] && Arrays.equals(tail, at, at + SYNC_BYTES, sync, 0, SYNC_BYTES)) {
                    return isOneBlock(tail, at + SYNC_BYTES);
                }
            }
            if (length == bodyBytes) {
                return length == 0;
            }
        }
    }

    private static boolean isOneBlock(byte[] tail, int start) throws IOException {
        DataInputBuffer block = new DataInputBuffer();
        block.reset(tail, start, tail.length - start);
        WritableUtils.readVInt(block); // The number of records.
        for (int i = 0; i < BUFFERS_IN_A_BLOCK; i++) {
            block.skipNBytes(WritableUtils.readVInt(block));
        }
        return block.read() < 0;
    }

    /** The header and each block end with the same marker. Before it, the header is a map of byte strings. */
    private static boolean isWholeAvroFile(FSDataInputStream in, long fileBytes) throws IOException {
        for (long entries = avroLong(in); entries != 0; entries = avroLong(in)) {
            if (entries < 0) {
                in.skipNBytes(avroLong(in));
            }
            for (long i = 0; i < 2 * entries; i++) {
                in.skipNBytes(avroLong(in));
            }
        }
        return Arrays.equals(read(in, in.getPos(), SYNC_BYTES), read(in, fileBytes - SYNC_BYTES, SYNC_BYTES));
    }

    /** Zigzag, in groups of seven bits. */
    private static long avroLong(FSDataInputStream in) throws IOException {
        long bits = 0;
        for (int shift = 0, group = 0x80; group >= 0x80; shift += 7) {
            group = in.readUnsignedByte();
            bits |= (group & 0x7FL) << shift;
        }
        return (bits >>> 1) ^ -(bits & 1);
    }

    private static byte[] read(FSDataInputStream in, long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        in.seek(offset);
        in.readFully(bytes);
        return bytes;
    }
}
