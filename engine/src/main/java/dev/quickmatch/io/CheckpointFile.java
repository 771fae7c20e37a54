package dev.quickmatch.io;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.Path;

/**
 * The layout of a checkpoint's files. The manifest is written last. Numbers are big-endian.
 *
 * <pre>
 * file:       "QMCP" | int version | frame...
 * frame:      int length | int CRC-32C of the length | bytes | int CRC-32C of the bytes
 * _manifest:  a frame of (long checkpoint id, long partitions)
 * part-NNNNN: a frame of (long checkpoint id, long partition) | a frame for each batch | an empty frame |
 *             a frame of (long checkpoint id, long records)
 * batch:      an Object[] as a stream of Java serialisation
 * </pre>
 *
 * Version 1 differs only in that fewer classes have a stand-in, and a Writable's holds nothing but its bytes.
 */
final class CheckpointFile {
    static final String MANIFEST = "_manifest";

    private static final int MAGIC = 0x514D4350;
    private static final int VERSION = 2;

    /** A number, with the id that tells this checkpoint's files from another's. */
    record Label(long checkpoint, long number) {}

    private CheckpointFile() {}

    static void writeHeader(DataOutputStream out, Label label) throws IOException {
        out.writeInt(MAGIC);
        out.writeInt(VERSION);
        writeLabel(out, label);
    }

    static void writeLabel(DataOutputStream out, Label label) throws IOException {
        writeFrame(
                out,
                ByteBuffer.allocate(2 * Long.BYTES)
                        .putLong(label.checkpoint())
                        .putLong(label.number())
                        .array());
    }

    static void writeFrame(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.writeInt(checksum(bytes.length));
        out.write(bytes);
        out.writeInt(checksum(bytes));
    }

    static Label readHeader(DataInputStream in, Path file) throws IOException {
        try {
            if (in.readInt() != MAGIC) {
                throw damaged(file, "it does not begin as a checkpoint's files do");
            }
            int version = in.readInt();
            if (version > VERSION) {
                throw new IOException("The checkpoint file " + file + " has format version " + version
                        + ", but this Quickmatch reads up to version " + VERSION + ". Read it with a later release.");
            } else if (version < 1) {
                throw damaged(file, "its format version is " + version);
            }
        } catch (EOFException e) {
            throw cutShort(file);
        }
        return readLabel(in, file);
    }

    static Label readLabel(DataInputStream in, Path file) throws IOException {
        ByteBuffer frame = ByteBuffer.wrap(readFrame(in, file));
        if (frame.remaining() != 2 * Long.BYTES) {
            throw damaged(file, "its frames are out of order");
        }
        return new Label(frame.getLong(), frame.getLong());
    }

    static byte[] readFrame(DataInputStream in, Path file) throws IOException {
        try {
            int length = in.readInt();
            if (in.readInt() == checksum(length) && length >= 0) {
                byte[] bytes = new byte[length];
                in.readFully(bytes);
                if (in.readInt() == checksum(bytes)) {
                    return bytes;
                }
            }
        } catch (EOFException e) {
            throw cutShort(file);
        }
        throw damaged(file, "a checksum is wrong");
    }

    static IOException damaged(Path file, String how) {
        return new IOException("The checkpoint file " + file + " is damaged: " + how + ". Compute the RDD anew.");
    }

    private static IOException cutShort(Path file) {
        return damaged(file, "it is cut short");
    }

    private static int checksum(int length) {
        return checksum(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
