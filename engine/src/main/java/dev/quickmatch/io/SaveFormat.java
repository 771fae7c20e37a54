package dev.quickmatch.io;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.closure.Stateless;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.JobContextImpl;
import org.apache.hadoop.mapred.TaskAttemptContextImpl;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What a {@link CommittedSave} writes, and through which committer. */
public interface SaveFormat extends Stateless {
    /** Writes one attempt at one partition. It is closed once. */
    interface Writer {
        /** The caller may change the record afterwards. */
        void write(@Nullable Object record) throws IOException, InterruptedException;

        /** Called before {@link #close} if every record has been written. */
        default void finish() throws IOException {}

        void close() throws IOException, InterruptedException;
    }

    /** For the formats that take keys and values. */
    static Tuple2<?, ?> pairOf(@Nullable Object record) {
        return (Tuple2<?, ?>) requireNonNull(record, "A null record has no key and value to save");
    }

    /** Tasks share this object, so a format that keeps state gives each attempt its own. */
    default SaveFormat forAttempt() {
        return this;
    }

    /** The letter in the attempts' names, which some formats put in their files' names. */
    default TaskType taskType() {
        return TaskType.MAP;
    }

    /** The old API's contexts serve committers of either API. */
    default TaskAttemptContext context(JobConf job, TaskAttemptID attempt) {
        return new TaskAttemptContextImpl(job, org.apache.hadoop.mapred.TaskAttemptID.downgrade(attempt));
    }

    /** What the committer gets in its calls for the whole job. */
    default JobContext jobContext(TaskAttemptContext context) {
        return new JobContextImpl((JobConf) context.getConfiguration(), context.getJobID());
    }

    /** Puts into the job what a committer expects to find there about the output. Called on the driver. */
    default void describeOutput(JobConf job, Path qualifiedFolder) {
        job.set(FileOutputFormat.OUTDIR, qualifiedFolder.toString());
    }

    /** Whether it is known to write the same files, and only in the committer's work folder, whatever the output's path. */
    boolean ignoresFolderName(JobConf job);

    /** Refuses an output that must not be written, such as a folder that exists. Called on the driver. */
    void check(TaskAttemptContext context) throws IOException, InterruptedException;

    OutputCommitter committer(TaskAttemptContext context) throws IOException, InterruptedException;

    Writer open(TaskAttemptContext context, OutputCommitter committer, TaskIo task)
            throws IOException, InterruptedException;

    /** Whether a writer always leaves a file to commit, so that its absence is a loss. */
    default boolean alwaysWritesAFile() {
        return false;
    }

    /** Whether the engine itself writes files of this name. */
    default boolean isOwnPart(String name) {
        return false;
    }

    /** Called on the driver when every part has been published. */
    default void committed(TaskAttemptContext context) throws IOException {}
}
