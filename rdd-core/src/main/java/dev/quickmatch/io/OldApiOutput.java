package dev.quickmatch.io;

import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.JobContextImpl;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.hadoop.mapred.RecordWriter;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapred.TaskAttemptContextImpl;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Writes pairs through the output format and committer of {@code org.apache.hadoop.mapred} that the job names. */
public record OldApiOutput() implements SaveFormat {
    @Override
    public TaskAttemptContext context(JobConf job, TaskAttemptID attempt) {
        return new TaskAttemptContextImpl(job, org.apache.hadoop.mapred.TaskAttemptID.downgrade(attempt));
    }

    @Override
    public JobContext jobContext(TaskAttemptContext context) {
        return new JobContextImpl(jobOf(context), context.getJobID());
    }

    @Override
    public void check(TaskAttemptContext context) throws IOException {
        JobConf job = jobOf(context);
        job.getOutputFormat().checkOutputSpecs(fileSystemOf(job), job);
    }

    @Override
    public OutputCommitter committer(TaskAttemptContext context) {
        return jobOf(context).getOutputCommitter();
    }

    @Override
    public Writer open(TaskAttemptContext context, OutputCommitter committer, TaskIo task) throws IOException {
        JobConf job = jobOf(context);
        // Formats that write files beside their part look for the attempt's folder here.
        if (committer instanceof org.apache.hadoop.mapred.FileOutputCommitter files
                && FileOutputFormat.getOutputPath(job) != null) {
            FileOutputFormat.setWorkOutputPath(
                    job,
                    files.getWorkPath(
                            (org.apache.hadoop.mapred.TaskAttemptContext) context,
                            FileOutputFormat.getOutputPath(job)));
        }
        @SuppressWarnings("unchecked") // The format checks the records' classes, if it cares.
        OutputFormat<Object, Object> format = job.getOutputFormat();
        RecordWriter<Object, Object> writer = format.getRecordWriter(
                fileSystemOf(job), job, PartFiles.name(PartFiles.partitionOf(context)), Reporter.NULL);
        return new Writer() {
            @Override
            public void write(@Nullable Object record) throws IOException {
                Tuple2<?, ?> pair = SaveFormat.pairOf(record);
                writer.write(pair._1(), pair._2());
            }

            @Override
            public void close() throws IOException {
                writer.close(Reporter.NULL);
            }
        };
    }

    private static JobConf jobOf(TaskAttemptContext context) {
        return (JobConf) context.getConfiguration();
    }

    private static FileSystem fileSystemOf(JobConf job) throws IOException {
        Path folder = FileOutputFormat.getOutputPath(job);
        return folder == null ? FileSystem.get(job) : folder.getFileSystem(job);
    }
}
