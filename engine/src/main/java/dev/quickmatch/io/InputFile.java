package dev.quickmatch.io;

import static org.apache.hadoop.mapreduce.MRJobConfig.INPUT_FILE_MANDATORY_PREFIX;
import static org.apache.hadoop.mapreduce.MRJobConfig.INPUT_FILE_OPTION_PREFIX;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Values;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.SplittableCompressionCodec.READ_MODE;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/**
 * A file that a task reads itself.
 *
 * @param codec the compression that its suffix names
 * @param hasOptions whether the settings have options for opening it
 */
record InputFile(Path path, FileSystem files, @Nullable CompressionCodec codec, boolean hasOptions) {
    static InputFile of(String uri, HadoopSettings settings, FileSystems fileSystems) throws IOException {
        Path path = new Path(URI.create(uri));
        return new InputFile(
                path,
                fileSystems.of(path, settings),
                fileSystems.compressionCodecs(settings).of(path),
                settings.entries().keySet().stream()
                        .anyMatch(key -> key.startsWith(INPUT_FILE_OPTION_PREFIX)
                                || key.startsWith(INPUT_FILE_MANDATORY_PREFIX)));
    }

    /** As Hadoop prints the path. */
    static String nameOf(String uri) {
        return new Path(URI.create(uri)).toString();
    }

    /** Codecs and readers seldom say which file they failed on. */
    static IOException unreadable(String file, IOException cause) {
        if (cause instanceof FileNotFoundException
                || String.valueOf(cause.getMessage()).contains(file)) {
            return cause;
        }
        String reason =
                cause instanceof EOFException ? "it ends too soon, so it is cut short or damaged" : cause.getMessage();
        return new IOException("Cannot read " + file + ": " + (reason == null ? cause : reason), cause);
    }

    static UsageException tooLarge(String what, OutOfMemoryError cause) {
        return new UsageException(
                what + " does not fit in what is free of the heap of "
                        + Values.formatBytes(Runtime.getRuntime().maxMemory())
                        + ". Check that the file is sound and of the kind that the job reads, or raise"
                        + " --executor-memory (--driver-memory under a local master).",
                cause);
    }

    String name() {
        return path.toString();
    }

    long length() throws IOException {
        return files.getFileStatus(path).getLen();
    }

    FSDataInputStream open() throws IOException {
        if (!hasOptions) {
            return files.open(path);
        }
        FutureDataInputStreamBuilder builder = files.openFile(path);
        FutureIO.propagateOptions(builder, files.getConf(), INPUT_FILE_OPTION_PREFIX, INPUT_FILE_MANDATORY_PREFIX);
        return FutureIO.awaitFuture(builder.build());
    }

    InputStream openDecompressed() throws IOException {
        FSDataInputStream file = open();
        try {
            // An empty file is not valid in most compressions, but it is harmless.
            if (codec == null || (file.available() == 0 && length() == 0)) {
                return file;
            }
            return new Decompressed(
                    // Only when it reads by blocks does Hadoop's bzip2 go on from one stream to the next.
                    codec instanceof BZip2Codec bzip2
                            ? bzip2.createInputStream(file, null, 0, Long.MAX_VALUE, READ_MODE.BYBLOCK)
                            : codec.createInputStream(file),
                    this);
        } catch (IOException | RuntimeException e) {
            try (Closeable unused = file) {
                throw Sneaky.rethrow(e instanceof IOException failure ? unreadable(name(), failure) : e);
            }
        }
    }

    /** Whatever a codec throws at bad bytes becomes an {@code IOException}, which every later read throws again. */
    static final class Decompressed extends InputStream {
        private final InputStream in;
        private final InputFile file;
        private @Nullable IOException failure;

        Decompressed(InputStream in, InputFile file) {
            this.in = in;
            this.file = file;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (failure == null) {
                try {
                    int read = in.read(bytes, offset, length);
                    if (read < 0 && file.codec() instanceof BZip2Codec) {
                        TruncationCheck.check(file.files(), file.path(), file.length());
                    }
                    return read;
                } catch (IOException e) {
                    failure = unreadable(file.name(), e);
                } catch (RuntimeException e) {
                    failure = unreadable(file.name(), new IOException("it is damaged (" + e + ")", e));
                }
            }
            throw failure;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
