package dev.quickmatch.codec;

import com.github.luben.zstd.Zstd;
import dev.quickmatch.config.SerialKeys;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.xerial.snappy.Snappy;

/** A compression library, which is loaded at its first use. Safe for any thread. */
interface BlockCodec {
    byte LZ4 = 1;
    byte ZSTD = 2;
    byte SNAPPY = 3;

    static BlockCodec of(SerialKeys.Compression compression, int zstdLevel) {
        return switch (compression) {
            case LZ4 -> new Lz4Codec();
            case ZSTD -> new ZstdCodec(zstdLevel);
            case SNAPPY -> new SnappyCodec();
        };
    }

    /** A codec that can decompress what bears this tag. */
    static BlockCodec tagged(byte tag) {
        return switch (tag) {
            case LZ4 -> new Lz4Codec();
            case ZSTD -> new ZstdCodec(0);
            case SNAPPY -> new SnappyCodec();
            default -> throw new IllegalStateException("A chunk is damaged: it starts with " + tag);
        };
    }

    /** The first byte of the chunks that it compressed. */
    byte tag();

    int maxCompressedLength(int length);

    /** Returns how many bytes it put at {@code offset}. */
    int compress(byte[] plain, byte[] target, int offset);

    /** Fills {@code plain} from the bytes that follow {@code offset}. */
    void decompress(byte[] source, int offset, byte[] plain);

    record ZstdCodec(int level) implements BlockCodec {
        @Override
        public byte tag() {
            return ZSTD;
        }

        @Override
        public int maxCompressedLength(int length) {
            return (int) Zstd.compressBound(length);
        }

        @Override
        public int compress(byte[] plain, byte[] target, int offset) {
            return (int) Zstd.compressByteArray(target, offset, target.length - offset, plain, 0, plain.length, level);
        }

        @Override
        public void decompress(byte[] source, int offset, byte[] plain) {
            Zstd.decompressByteArray(plain, 0, plain.length, source, offset, source.length - offset);
        }
    }

    record SnappyCodec() implements BlockCodec {
        @Override
        public byte tag() {
            return SNAPPY;
        }

        @Override
        public int maxCompressedLength(int length) {
            return Snappy.maxCompressedLength(length);
        }

        @Override
        public int compress(byte[] plain, byte[] target, int offset) {
            try {
                return Snappy.compress(plain, 0, plain.length, target, offset);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void decompress(byte[] source, int offset, byte[] plain) {
            try {
                // The native code trusts the length in the block, and would write past the array.
                if (Snappy.uncompressedLength(source, offset, source.length - offset) != plain.length) {
                    throw new IOException("A chunk is damaged: its two lengths differ");
                }
                Snappy.uncompress(source, offset, source.length - offset, plain, 0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
