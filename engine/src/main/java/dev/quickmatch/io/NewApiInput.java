package dev.quickmatch.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.JobContextImpl;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** An input format of {@code org.apache.hadoop.mapreduce}. */
public record NewApiInput(Class<?> format) implements FormatInput.Api {
    @Override
    public List<Split> splits(JobConf job, FileRanges ranges) throws IOException, InterruptedException {
        List<Split> splits = new ArrayList<>();
        for (InputSplit split : newFormat(job).getSplits(new JobContextImpl(job, AttemptIds.newJobId()))) {
            splits.add(FormatSplits.encode(split, splits.size(), split.getLocations(), ranges));
        }
        return splits;
    }

    @Override
    public Iterator<@Nullable Object> open(Object split, JobConf job, TaskAttemptID attempt, TaskIo task)
            throws IOException, InterruptedException {
        TaskAttemptContext context = new TaskAttemptContextImpl(job, attempt);
        RecordReader<?, ?> reader = newFormat(job).createRecordReader((InputSplit) split, context);
        OpenSplit open = new OpenSplit(reader, task);
        try {
            reader.initialize((InputSplit) split, context);
        } catch (IOException | RuntimeException e) {
            // A reader that is half set up often fails to close, which is no news.
            IOUtils.closeStream(open);
            throw e;
        }
        RecordCopier keys = new RecordCopier(task);
        RecordCopier values = new RecordCopier(task);
        return open.records(() -> reader.nextKeyValue()
                ? Optional.of(new Tuple2<>(
                        keys.copyIfReused(reader.getCurrentKey()), values.copyIfReused(reader.getCurrentValue())))
                : Optional.empty());
    }

    private InputFormat<?, ?> newFormat(JobConf job) {
        return (InputFormat<?, ?>) ReflectionUtils.newInstance(format, job);
    }
}
