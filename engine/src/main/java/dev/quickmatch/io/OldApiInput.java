package dev.quickmatch.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** An input format of {@code org.apache.hadoop.mapred}. */
public record OldApiInput(Class<?> format, int minSplits) implements FormatInput.Api {
    @Override
    public List<Split> splits(JobConf job, FileRanges ranges) throws IOException {
        List<Split> splits = new ArrayList<>();
        for (InputSplit split : newFormat(job).getSplits(job, minSplits)) {
            splits.add(FormatSplits.encode(split, splits.size(), split.getLocations(), ranges));
        }
        return splits;
    }

    @Override
    public Iterator<@Nullable Object> open(Object split, JobConf job, TaskAttemptID attempt, TaskIo task)
            throws IOException {
        RecordReader<Object, Object> reader = newFormat(job).getRecordReader((InputSplit) split, job, Reporter.NULL);
        OpenSplit open = new OpenSplit(reader, task);
        Slot keys = new Slot(reader::createKey, task);
        Slot values = new Slot(reader::createValue, task);
        return open.records(() -> reader.next(keys.current, values.current)
                ? Optional.of(new Tuple2<>(keys.take(), values.take()))
                : Optional.empty());
    }

    @SuppressWarnings("unchecked") // The reader gets only what it has made itself.
    private InputFormat<Object, Object> newFormat(JobConf job) {
        return (InputFormat<Object, Object>) ReflectionUtils.newInstance(format, job);
    }

    /** The object that the reader fills next. If records are kept it is a fresh one, unless a copy is cheaper or the only way. */
    private static final class Slot {
        private final Supplier<Object> factory;
        private final RecordCopier copier;
        private final boolean fresh;
        Object current;

        @SuppressWarnings("ReferenceEquality") // Some readers hand out one object for ever.
        Slot(Supplier<Object> factory, TaskIo task) {
            this.factory = factory;
            this.copier = new RecordCopier(task);
            Object first = factory.get();
            boolean wantsFresh =
                    task.keepsRecords() && first != null && CopyShortcuts.ofSimple(first.getClass()) == null;
            this.current = wantsFresh ? factory.get() : first;
            this.fresh = current != first;
        }

        @Nullable
        Object take() {
            if (!fresh) {
                return copier.copyIfReused(current);
            }
            Object filled = current;
            current = factory.get();
            return filled;
        }
    }
}
