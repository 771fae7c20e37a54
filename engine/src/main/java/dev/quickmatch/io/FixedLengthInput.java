package dev.quickmatch.io;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.jspecify.annotations.Nullable;

/** Files cut into byte arrays of one length. */
public record FixedLengthInput(String paths, int recordBytes, HadoopSettings settings) implements RecordSource {
    private static final int BUFFER_BYTES = 64 * 1024;

    public FixedLengthInput {
        if (recordBytes < 1) {
            throw new IllegalArgumentException("A record needs at least one byte, but its length is " + recordBytes);
        }
    }

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        long maxBytes = fileSystems.configuration(settings).getLong(FileInputFormat.SPLIT_MAXSIZE, Long.MAX_VALUE);
        return new FileRanges(settings, fileSystems)
                .cut(InputListing.NEW_API.list(paths, settings, fileSystems), maxBytes, recordBytes, false);
    }

    @Override
    public Iterator<@Nullable Object> open(Split given, TaskIo task) throws IOException {
        Split.FileRange split = (Split.FileRange) given;
        InputFile file = InputFile.of(split.uri(), settings, task.fileSystems());
        InputStream stream = file.openDecompressed();
        OpenSplit open = new OpenSplit(stream, task);
        if (split.start() > 0) {
            ((FSDataInputStream) stream).seek(split.start());
        }
        InputStream in = new BufferedInputStream(stream, BUFFER_BYTES);
        return open.records(new OpenSplit.Cursor<byte[]>() {
            private long left = file.codec() == null ? split.length() : Long.MAX_VALUE;

            @Override
            public Optional<byte[]> next() throws IOException {
                byte[] record = new byte[left > 0 ? recordBytes : 0];
                int read = in.readNBytes(record, 0, record.length);
                if (read > 0 && read < recordBytes) {
                    throw new EOFException(file.name() + " ends with " + read + " bytes that are no whole record of "
                            + recordBytes + ". Check the length of its records.");
                }
                left -= read;
                return read == 0 ? Optional.empty() : Optional.of(record);
            }
        });
    }
}
