package dev.quickmatch.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.jspecify.annotations.Nullable;

/**
 * A file that a task reads itself.
 *
 * @param codec the compression that its suffix names
 */
record InputFile(Path path, FileSystem files, @Nullable CompressionCodec codec) {
    static InputFile of(String uri, HadoopSettings settings, FileSystems fileSystems) throws IOException {
        Path path = new Path(URI.create(uri));
        return new InputFile(
                path,
                fileSystems.of(path, settings),
                fileSystems.compressionCodecs(settings).getCodec(path));
    }

    /** Codecs do not say which file they failed on. */
    static IOException unreadable(String file, IOException cause) {
        return new IOException("Cannot read " + file + ": " + cause.getMessage(), cause);
    }

    String name() {
        return path.toString();
    }

    FSDataInputStream open() throws IOException {
        return files.open(path);
    }

    InputStream openDecompressed() throws IOException {
        FSDataInputStream file = open();
        try {
            // An empty file is not valid in most compressions, but it is harmless.
            if (codec == null || file.read() < 0) {
                return file;
            }
            file.seek(0);
            return codec.createInputStream(file);
        } catch (IOException | RuntimeException e) {
            try (Closeable unused = file) {
                throw e;
            }
        }
    }
}
