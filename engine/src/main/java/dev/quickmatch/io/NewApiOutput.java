package dev.quickmatch.io;

import dev.quickmatch.config.UsageException;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Writes pairs through the output format of {@code org.apache.hadoop.mapreduce} that the job names. */
public final class NewApiOutput implements SaveFormat {
    private static final long serialVersionUID = 1L;

    /** A format may hand its committer what its writer has written, so one instance makes both. */
    private transient @Nullable OutputFormat<Object, Object> format;

    @Override
    public SaveFormat forAttempt() {
        return new NewApiOutput();
    }

    @Override
    public TaskType taskType() {
        return TaskType.REDUCE;
    }

    @Override
    public TaskAttemptContext context(JobConf job, TaskAttemptID attempt) {
        return new TaskAttemptContextImpl(job, attempt);
    }

    @Override
    public JobContext jobContext(TaskAttemptContext context) {
        return context;
    }

    /** The path stays as the program wrote it, as in Spark. */
    @Override
    public void describeOutput(JobConf job, Path qualifiedFolder) {}

    @Override
    public boolean ignoresFolderName(JobConf job) {
        return TemporaryOutputFolder.suits(job.getTrimmed(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR));
    }

    @Override
    public void check(TaskAttemptContext context) throws IOException, InterruptedException {
        format(context).checkOutputSpecs(context);
    }

    @Override
    public OutputCommitter committer(TaskAttemptContext context) throws IOException, InterruptedException {
        return format(context).getOutputCommitter(context);
    }

    @Override
    public Writer open(TaskAttemptContext context, OutputCommitter committer, TaskIo task)
            throws IOException, InterruptedException {
        RecordWriter<Object, Object> writer = format(context).getRecordWriter(context);
        return new Writer() {
            @Override
            public void write(@Nullable Object record) throws IOException, InterruptedException {
                Tuple2<?, ?> pair = SaveFormat.pairOf(record);
                writer.write(pair._1(), pair._2());
            }

            @Override
            public void close() throws IOException, InterruptedException {
                writer.close(context);
            }
        };
    }

    @SuppressWarnings("unchecked") // The format checks the records' classes, if it cares.
    private OutputFormat<Object, Object> format(TaskAttemptContext context) {
        if (format == null) {
            try {
                format = (OutputFormat<Object, Object>)
                        ReflectionUtils.newInstance(context.getOutputFormatClass(), context.getConfiguration());
            } catch (ClassNotFoundException e) {
                String name = context.getConfiguration().get(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR);
                throw new UsageException(
                        "The output format " + name + " is missing here. Ship its jar with --jars.", e);
            }
        }
        return format;
    }
}
