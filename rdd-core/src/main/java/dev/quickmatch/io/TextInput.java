package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.SplittableCompressionCodec;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.LineRecordReader;
import org.jspecify.annotations.Nullable;

/** Opens the lines of a split. */
public record TextInput(String paths, int minSplits, HadoopSettings settings) implements RecordSource {
    private static final String DELIMITER = "textinputformat.record.delimiter";

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        return TextSplits.of(paths, minSplits, settings, fileSystems);
    }

    @Override
    public Iterator<@Nullable Object> open(Split given, TaskIo io) throws IOException {
        FileSystems fileSystems = io.fileSystems();
        TaskResources task = io.resources();
        Runnable checkpoint = io.checkpoint();
        Split.FileRange split = (Split.FileRange) given;
        Path path = new Path(URI.create(split.uri()));
        Configuration configuration = fileSystems.configuration(settings);
        CompressionCodec codec = fileSystems.compressionCodecs(settings).getCodec(path);
        String delimiter = configuration.get(DELIMITER);
        if (delimiter != null || codec instanceof SplittableCompressionCodec) {
            FileSplit range = new FileSplit(path, split.start(), split.length(), new String[0]);
            return new HadoopLines(task.closeAtEnd(
                    new LineRecordReader(configuration, range, delimiter == null ? null : delimiter.getBytes(UTF_8))));
        }
        FSDataInputStream file = task.closeAtEnd(fileSystems.of(path, settings).open(path));
        if (codec != null && split.length() > 0) {
            return new LineScanner(
                    task.closeAtEnd(codec.createInputStream(file)), path.toString(), 0, Long.MAX_VALUE, checkpoint);
        }
        file.seek(split.start());
        return new LineScanner(file, path.toString(), split.start(), split.start() + split.length(), checkpoint);
    }

    /** Hadoop's own reader, for the splits of bzip2 files and for users' delimiters. */
    private static final class HadoopLines implements Iterator<@Nullable Object> {
        private final LineRecordReader reader;
        private final LongWritable offset = new LongWritable();
        private final Text line = new Text();
        private boolean ready;
        private boolean ended;

        HadoopLines(LineRecordReader reader) {
            this.reader = reader;
        }

        @Override
        public boolean hasNext() {
            try {
                ready = ready || (!ended && reader.next(offset, line));
            } catch (IOException e) {
                throw Sneaky.rethrow(e);
            }
            ended = !ready;
            return ready;
        }

        @Override
        public Object next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            ready = false;
            return line.toString();
        }
    }
}
