package dev.quickmatch.io;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.PortableSerial;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.mapred.SequenceFileInputFormat;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Reads object files, Spark's and those of {@link ObjectsOutput}. */
public record ObjectsInput(RecordSource sequenceFiles) implements RecordSource {
    public static FormatInput filesOf(String paths, int minSplits, HadoopSettings settings) {
        return new FormatInput(new OldApiInput(SequenceFileInputFormat.class, minSplits), paths, settings, false);
    }

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        return sequenceFiles.splits(fileSystems);
    }

    @Override
    public Iterator<@Nullable Object> open(Split split, TaskIo task) throws IOException {
        String file = InputFile.nameOf(split.uris().get(0));
        return Iterators.<Object, @Nullable Object>flatMap(
                Iterators.<@Nullable Object, Object>map(
                        sequenceFiles.open(split, task), pair -> batchOf(pair, file, task)),
                OpenSplit::itemsOf);
    }

    private static Object batchOf(@Nullable Object pair, String file, TaskIo task) {
        if (pair instanceof Tuple2<?, ?> entry && entry._2() instanceof BytesWritable bytes) {
            try {
                Object batch = PortableSerial.read(bytes.getBytes(), bytes.getLength(), task.codecs());
                if (batch != null && batch.getClass().isArray()) {
                    return batch;
                }
            } catch (IOException e) {
                throw Sneaky.rethrow(InputFile.unreadable("the objects in " + file, e));
            }
        }
        throw new UsageException(file + " is a sequence file that is no object file. Read it with sequenceFile.");
    }
}
