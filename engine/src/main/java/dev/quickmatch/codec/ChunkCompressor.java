package dev.quickmatch.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Compresses a run of chunks while that pays. Used on one thread.
 *
 * <pre>
 * compressed chunk: byte tag of the {@link BlockCodec} | int length of the plain chunk | block
 * </pre>
 */
public final class ChunkCompressor {
    static final int PLAIN = 0;

    private static final int HEADER_BYTES = 1 + Integer.BYTES;
    private static final int SMALLEST_BYTES = 256;
    private static final int LARGEST_BYTES = 64 << 20;
    private static final double WORTHWHILE_RATIO = 0.8;
    private static final int SKIPPED_AFTER_MISS = 15;

    private final @Nullable BlockCodec codec;
    private byte[] buffer = new byte[0];
    private int toSkip;

    /** Without a codec, it leaves chunks as they are. */
    ChunkCompressor(@Nullable BlockCodec codec) {
        this.codec = codec;
    }

    /** The compressed form, or the chunk itself. */
    public byte[] shrink(byte[] chunk) {
        if (codec == null || chunk[0] != PLAIN || chunk.length < SMALLEST_BYTES || chunk.length > LARGEST_BYTES) {
            return chunk;
        }
        if (toSkip > 0) {
            toSkip--;
            return chunk;
        }
        int room = codec.maxCompressedLength(chunk.length);
        if (buffer.length < HEADER_BYTES + room) {
            buffer = new byte[HEADER_BYTES + room];
        }
        int length = HEADER_BYTES + codec.compress(chunk, buffer, HEADER_BYTES);
        if (length > WORTHWHILE_RATIO * chunk.length) {
            toSkip = SKIPPED_AFTER_MISS;
            return chunk;
        }
        ByteBuffer.wrap(buffer).put(codec.tag()).putInt(chunk.length);
        return Arrays.copyOf(buffer, length);
    }

    /** The plain form of a chunk in either form. */
    public static byte[] inflated(byte[] chunk) {
        if (chunk[0] == PLAIN) {
            return chunk;
        }
        byte[] plain = new byte[ByteBuffer.wrap(chunk).getInt(1)];
        BlockCodec.tagged(chunk[0]).decompress(chunk, HEADER_BYTES, plain);
        return plain;
    }
}
