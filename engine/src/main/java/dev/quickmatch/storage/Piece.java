package dev.quickmatch.storage;

import dev.quickmatch.codec.ChunkCompressor;
import java.nio.ByteBuffer;

/**
 * A slice of something that the driver shares with every executor: a broadcast value or a file.
 *
 * @param pieces how many slices the whole has
 * @param chunk the slice, after one byte that makes it a chunk, which may be compressed
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Piece(int pieces, byte[] chunk) {
    public static Piece of(int pieces, byte[] source, int from, int to, ChunkCompressor compressor) {
        byte[] chunk = new byte[1 + to - from];
        System.arraycopy(source, from, chunk, 1, to - from);
        return new Piece(pieces, compressor.shrink(chunk));
    }

    public ByteBuffer bytes() {
        byte[] plain = ChunkCompressor.inflated(chunk);
        return ByteBuffer.wrap(plain, 1, plain.length - 1);
    }
}
