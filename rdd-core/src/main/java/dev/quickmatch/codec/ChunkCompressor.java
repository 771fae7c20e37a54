package dev.quickmatch.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;

/**
 * Compresses a run of chunks with LZ4 while that pays. Used on one thread.
 *
 * <pre>
 * compressed chunk: byte 1 | int length of the plain chunk | LZ4 block
 * </pre>
 */
public final class ChunkCompressor {
    static final int PLAIN = 0;

    private static final int LZ4 = 1;
    private static final int HEADER_BYTES = 1 + Integer.BYTES;
    private static final int SMALLEST_BYTES = 256;
    private static final int LARGEST_BYTES = 64 << 20;
    private static final double WORTHWHILE_RATIO = 0.8;
    private static final int SKIPPED_AFTER_MISS = 15;

    private final boolean enabled;
    private byte[] buffer = new byte[0];
    private int toSkip;

    ChunkCompressor(boolean enabled) {
        this.enabled = enabled;
    }

    /** The compressed form, or the chunk itself. */
    public byte[] shrink(byte[] chunk) {
        if (!enabled || chunk[0] != PLAIN || chunk.length < SMALLEST_BYTES || chunk.length > LARGEST_BYTES) {
            return chunk;
        }
        if (toSkip > 0) {
            toSkip--;
            return chunk;
        }
        LZ4Compressor compressor = Library.FACTORY.fastCompressor();
        int room = compressor.maxCompressedLength(chunk.length);
        if (buffer.length < HEADER_BYTES + room) {
            buffer = new byte[HEADER_BYTES + room];
        }
        int length = HEADER_BYTES + compressor.compress(chunk, 0, chunk.length, buffer, HEADER_BYTES, room);
        if (length > WORTHWHILE_RATIO * chunk.length) {
            toSkip = SKIPPED_AFTER_MISS;
            return chunk;
        }
        ByteBuffer.wrap(buffer).put((byte) LZ4).putInt(chunk.length);
        return Arrays.copyOf(buffer, length);
    }

    static byte[] inflated(byte[] chunk) {
        if (chunk[0] == PLAIN) {
            return chunk;
        }
        byte[] plain = new byte[ByteBuffer.wrap(chunk).getInt(1)];
        Library.FACTORY.safeDecompressor().decompress(chunk, HEADER_BYTES, chunk.length - HEADER_BYTES, plain, 0);
        return plain;
    }

    /** Loaded on first use. The native code is left out: it blocks garbage collection while it runs. */
    private static final class Library {
        static final LZ4Factory FACTORY = LZ4Factory.fastestJavaInstance();
    }
}
