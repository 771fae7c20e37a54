package dev.quickmatch.io;

import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hadoop.io.compress.CompressionInputStream;
import org.apache.hadoop.io.compress.CompressionOutputStream;
import org.apache.hadoop.io.compress.ZStandardCodec;

/**
 * Hadoop's {@code .zst} files through zstd-jni, since Hadoop's own codec needs a native library that few machines have. It
 * serves whole streams only, and so no sequence file.
 */
final class ZstdCodec extends ZStandardCodec {
    @Override
    public CompressionInputStream createInputStream(InputStream compressed) throws IOException {
        return new CompressionInputStream(new ZstdInputStream(compressed)) {
            @Override
            public int read() throws IOException {
                return in.read();
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return in.read(bytes, offset, length);
            }

            @Override
            public void resetState() {}
        };
    }

    @Override
    public CompressionOutputStream createOutputStream(OutputStream file) throws IOException {
        return new CompressionOutputStream(new ZstdOutputStream(file, getCompressionLevel(getConf()))) {
            @Override
            public void write(int value) throws IOException {
                out.write(value);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            /** Closing the stream ends the frame. */
            @Override
            public void finish() {}

            @Override
            public void resetState() {}
        };
    }
}
