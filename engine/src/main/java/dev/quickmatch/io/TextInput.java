package dev.quickmatch.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.mapreduce.lib.input.LineRecordReader;
import org.jspecify.annotations.Nullable;

/** The lines of text files. Every split reads its file's beginning, to learn the encoding. */
public record TextInput(String paths, int minSplits, TextOptions options, HadoopSettings settings)
        implements RecordSource {

    /** Exactly those of Hadoop's {@code mapred.TextInputFormat}, as Spark's are. */
    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        List<FileStatus> files = InputListing.OLD_API.list(paths, settings, fileSystems);
        long goalBytes = files.stream().mapToLong(FileStatus::getLen).sum() / Math.max(1, minSplits);
        return new FileRanges(settings, fileSystems).cut(files, goalBytes, 1, true);
    }

    @Override
    public Iterator<@Nullable Object> open(Split given, TaskIo task) throws IOException {
        Split.FileRange split = (Split.FileRange) given;
        InputFile file = InputFile.of(split.uri(), settings, task.fileSystems());
        if (file.codec() == null) {
            return openPlain(file, split, task);
        }
        try {
            return openCompressed(file, split, task);
        } catch (IOException e) {
            throw InputFile.unreadable(file.name(), e);
        }
    }

    private Iterator<@Nullable Object> openPlain(InputFile file, Split.FileRange split, TaskIo task)
            throws IOException {
        FSDataInputStream in = file.open();
        OpenSplit open = new OpenSplit(in, task);
        byte[] head = in.readNBytes(TextEncoding.HEAD_BYTES);
        LineScanner.Text text = textOf(file, head, task);
        int unit = text.delimiter().unitBytes();
        long origin = split.start() - split.start() % unit;
        if (text.delimiter().overlapsItself() && origin > 0) {
            try (FSDataInputStream probe = file.open()) {
                origin = startOfRun(probe, origin, text.delimiter());
            }
        }
        // The stream never seeks backwards: S3A would then take it for random access, and make a request for each read.
        InputStream rest = in;
        if (origin < head.length) {
            rest = new SequenceInputStream(
                    new ByteArrayInputStream(head, (int) origin, head.length - (int) origin), in);
        } else {
            in.seek(origin);
        }
        TextRange range = new TextRange.Plain(rest, origin, split.start(), split.start() + split.length());
        return LineScanner.open(text, range, open, task);
    }

    /** Goes back to where no delimiter lies across the offset, so that every split cuts a run of them alike. */
    private static long startOfRun(FSDataInputStream in, long offset, Delimiter delimiter) throws IOException {
        int reach = delimiter.longest() - delimiter.unitBytes();
        for (long at = offset; ; ) {
            long from = Math.max(0, at - reach);
            in.seek(from);
            byte[] around = in.readNBytes((int) (at - from) + reach);
            long found = from + delimiter.find(around, 0, around.length);
            if (found >= at || found == from + around.length) {
                return at;
            }
            at = found;
        }
    }

    /** A file that was cut into splits, but whose text cannot be entered midway, is all read by the first. */
    private Iterator<@Nullable Object> openCompressed(InputFile file, Split.FileRange split, TaskIo task)
            throws IOException {
        InputStream rest = file.openDecompressed();
        OpenSplit open = new OpenSplit(rest, task);
        byte[] head = headOf(rest);
        InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), rest);
        LineScanner.Text text = textOf(file, head, task);
        if (file.codec() instanceof BZip2Codec bzip2
                && text.delimiter().unitBytes() == 1
                && !text.delimiter().overlapsItself()
                && split.length() < file.length()) {
            open.close();
            InputStream in = file.open();
            OpenSplit blocks = new OpenSplit(in, task);
            return LineScanner.open(text, new Bzip2Range(file, in, bzip2, split), blocks, task);
        } else if (split.start() > 0) {
            open.close();
            return Collections.emptyIterator();
        }
        return LineScanner.open(text, new TextRange.Decompressed(whole), open, task);
    }

    private static byte[] headOf(InputStream decompressed) {
        byte[] head = new byte[TextEncoding.HEAD_BYTES];
        int length = 0;
        try {
            for (int read = 0; read >= 0 && length < head.length; length += Math.max(0, read)) {
                read = decompressed.read(head, length, head.length - length);
            }
        } catch (IOException e) {
            // The stream throws it again to the split that comes to the damage, after the lines before it.
        }
        return Arrays.copyOf(head, length);
    }

    private LineScanner.Text textOf(InputFile file, byte[] head, TaskIo task) {
        Configuration configuration = task.fileSystems().configuration(settings);
        String custom = configuration.get(Delimiter.SETTING);
        TextEncoding encoding = TextEncoding.detect(
                head, file.name(), options, custom != null && custom.contains("\0"), task.warnOnce());
        return new LineScanner.Text(
                file.name(),
                encoding.markBytes(),
                new Delimiter(custom, encoding),
                new TextDecoder(encoding, file.name(), task.warnOnce()),
                options.maxLineBytes(),
                options.inBlocks(),
                configuration.getInt(LineRecordReader.MAX_LINE_LENGTH, Integer.MAX_VALUE));
    }
}
