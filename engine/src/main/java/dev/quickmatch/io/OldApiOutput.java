package dev.quickmatch.io;

import static org.apache.hadoop.mapreduce.lib.output.FileOutputFormat.OUTDIR;

import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.apache.hadoop.mapred.RecordWriter;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Writes pairs through the output format and committer of {@code org.apache.hadoop.mapred} that the job names. */
public record OldApiOutput() implements SaveFormat {
    @Override
    public boolean ignoresFolderName(JobConf job) {
        return TemporaryOutputFolder.suits(job.getTrimmed("mapred.output.format.class"));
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
        nameWorkFolder(context, committer);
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

    /**
     * MapReduce's formats look for the attempt's folder in the job. It is named by a variable, so that it follows the
     * output's path in a copy of the job that a format or a committer makes for a second output.
     */
    private static void nameWorkFolder(TaskAttemptContext context, OutputCommitter committer) throws IOException {
        Path folder = FileOutputFormat.getOutputPath(jobOf(context));
        if (folder != null
                && Committers.workFolder(committer, context)
                        .equals(FileOutputCommitter.getTaskAttemptPath(context, folder))) {
            Path below = FileOutputCommitter.getTaskAttemptPath(context, new Path(Path.SEPARATOR));
            jobOf(context).set(MRJobConfig.TASK_OUTPUT_DIR, "${" + OUTDIR + "}" + below);
        }
    }

    private static JobConf jobOf(TaskAttemptContext context) {
        return (JobConf) context.getConfiguration();
    }

    private static FileSystem fileSystemOf(JobConf job) throws IOException {
        Path folder = FileOutputFormat.getOutputPath(job);
        return folder == null ? FileSystem.get(job) : folder.getFileSystem(job);
    }
}
