package dev.quickmatch.codec;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import net.jpountz.lz4.LZ4Factory;

/**
 * LZ4. The native code is several times as fast as Java's, but takes a while to load, and blocks garbage collection while
 * it works on arrays. So it is used once this JVM has had much to do, and on copies outside the heap. Either reads what the
 * other wrote.
 */
record Lz4Codec() implements BlockCodec {
    static final long BYTES_BEFORE_NATIVE = 16 << 20;

    /** Room for an ordinary chunk in either form. Larger ones are left to Java. */
    private static final int BUFFER_BYTES = 2 * ChunkWriter.CHUNK_BYTES;

    private static final AtomicLong BYTES_IN_JAVA = new AtomicLong();
    private static final ObjectPool<Buffers> BUFFERS = new ObjectPool<>(
            () -> new Buffers(ByteBuffer.allocateDirect(BUFFER_BYTES), ByteBuffer.allocateDirect(BUFFER_BYTES)));

    private record Buffers(ByteBuffer from, ByteBuffer to) {}

    private static final class InJava {
        static final LZ4Factory FACTORY = LZ4Factory.fastestJavaInstance();
    }

    private static final class Fastest {
        /** Java's, where the native library cannot be loaded. */
        static final LZ4Factory FACTORY = LZ4Factory.fastestInstance();
    }

    @Override
    public byte tag() {
        return LZ4;
    }

    @Override
    public int maxCompressedLength(int length) {
        return InJava.FACTORY.fastCompressor().maxCompressedLength(length);
    }

    @Override
    public int compress(byte[] plain, byte[] target, int offset) {
        if (!isForNativeCode(maxCompressedLength(plain.length))) {
            return InJava.FACTORY.fastCompressor().compress(plain, 0, plain.length, target, offset);
        }
        Buffers buffers = BUFFERS.borrow();
        int length = Fastest.FACTORY
                .fastCompressor()
                .compress(buffers.from().put(0, plain), 0, plain.length, buffers.to(), 0, BUFFER_BYTES);
        buffers.to().get(0, target, offset, length);
        BUFFERS.giveBack(buffers);
        return length;
    }

    @Override
    public void decompress(byte[] source, int offset, byte[] plain) {
        int length = source.length - offset;
        if (!isForNativeCode(Math.max(length, plain.length))) {
            InJava.FACTORY.safeDecompressor().decompress(source, offset, length, plain, 0);
            return;
        }
        Buffers buffers = BUFFERS.borrow();
        int made = Fastest.FACTORY
                .safeDecompressor()
                .decompress(buffers.from().put(0, source, offset, length), 0, length, buffers.to(), 0, plain.length);
        buffers.to().get(0, plain, 0, made);
        BUFFERS.giveBack(buffers);
    }

    private static boolean isForNativeCode(int bytes) {
        return bytes <= BUFFER_BYTES
                && (BYTES_IN_JAVA.get() > BYTES_BEFORE_NATIVE || BYTES_IN_JAVA.addAndGet(bytes) > BYTES_BEFORE_NATIVE);
    }
}
