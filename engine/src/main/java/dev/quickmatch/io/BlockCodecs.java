package dev.quickmatch.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.hadoop.io.compress.BlockDecompressorStream;
import org.apache.hadoop.io.compress.CompressionInputStream;
import org.apache.hadoop.io.compress.Decompressor;
import org.apache.hadoop.io.compress.Lz4Codec;
import org.apache.hadoop.io.compress.SnappyCodec;

/** Hadoop's Snappy and LZ4 codecs take a file that ends within a block for a whole one. These refuse it. */
final class BlockCodecs {
    static final List<Class<?>> ALL = List.of(Snappy.class, Lz4.class);

    private BlockCodecs() {}

    static boolean decompress(String file) {
        return file.endsWith(".snappy") || file.endsWith(".lz4");
    }

    static final class Snappy extends SnappyCodec {
        @Override
        public CompressionInputStream createInputStream(InputStream in, Decompressor decompressor) throws IOException {
            return new WholeBlocks(in, decompressor);
        }
    }

    static final class Lz4 extends Lz4Codec {
        @Override
        public CompressionInputStream createInputStream(InputStream in, Decompressor decompressor) throws IOException {
            return new WholeBlocks(in, decompressor);
        }
    }

    /** A block is the length of its text, and then compressed chunks, each behind its own length. */
    private static final class WholeBlocks extends BlockDecompressorStream {
        private int leftInBlock;

        WholeBlocks(InputStream in, Decompressor decompressor) throws IOException {
            super(in, decompressor);
        }

        @Override
        protected int decompress(byte[] bytes, int offset, int length) throws IOException {
            while (leftInBlock == 0) {
                byte[] header = in.readNBytes(Integer.BYTES);
                if (header.length == 0) {
                    eof = true;
                    return -1;
                } else if (header.length < Integer.BYTES) {
                    throw new EOFException();
                }
                leftInBlock = ByteBuffer.wrap(header).getInt();
            }
            int given = decompressor.decompress(bytes, offset, length);
            while (given == 0) {
                int chunkBytes = getCompressedData();
                decompressor.setInput(buffer, 0, chunkBytes);
                given = decompressor.decompress(bytes, offset, length);
            }
            if (given > leftInBlock) {
                throw new IOException("A block holds more than its header says");
            }
            leftInBlock -= given;
            return given;
        }

        @Override
        public void resetState() throws IOException {
            leftInBlock = 0;
            super.resetState();
        }
    }
}
