package dev.quickmatch.io;

import dev.quickmatch.base.Sneaky;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;

/** One attempt at one partition of a {@link CommittedSave}. */
final class PartAttempt implements RecordSink.Part {
    private final SaveFormat format;
    private final SaveFormat.Writer writer;
    private final OutputCommitter committer;
    private final TaskAttemptContext context;
    private final String output;
    private boolean writerClosed;
    private boolean settled;

    private PartAttempt(
            SaveFormat format,
            SaveFormat.Writer writer,
            OutputCommitter committer,
            TaskAttemptContext context,
            String output) {
        this.output = output;
        this.format = format;
        this.writer = writer;
        this.committer = committer;
        this.context = context;
    }

    /** @param output names the save in messages */
    static PartAttempt open(SaveFormat format, TaskAttemptContext context, String output, TaskIo task)
            throws IOException, InterruptedException {
        OutputCommitter committer = format.committer(context);
        committer.setupTask(context);
        try {
            return new PartAttempt(format, format.open(context, committer, task), committer, context, output);
        } catch (Exception | Error e) {
            try (Closeable unused = () -> committer.abortTask(context)) {
                throw e;
            }
        }
    }

    @Override
    public void write(@Nullable Object record) throws IOException {
        try {
            writer.write(record);
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        } catch (FSError e) {
            throw CommittedSave.unwritable(output, e);
        }
    }

    @Override
    public boolean commitIf(BooleanSupplier allowed) throws IOException {
        try {
            writer.finish();
            closeWriter();
            if (allowed.getAsBoolean()) {
                commit();
            }
        } catch (FSError e) {
            throw CommittedSave.unwritable(output, e);
        }
        return settled;
    }

    private void commit() throws IOException {
        if (committer.needsTaskCommit(context)) {
            committer.commitTask(context);
        } else if (format.alwaysWritesAFile()
                && Committers.isStock(committer, context, FileOutputFormat.getOutputPath(context))) {
            throw new IOException(
                    "The files of " + context.getTaskAttemptID() + " were deleted before it could commit them");
        }
        settled = true;
    }

    private void closeWriter() throws IOException {
        if (!writerClosed) {
            writerClosed = true;
            try {
                writer.close();
            } catch (InterruptedException e) {
                throw Sneaky.rethrow(e);
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (!settled) {
            settled = true;
            try {
                closeWriter();
            } catch (IOException | FSError e) {
                // The task has its failure already, most often this same one, and what was written is dropped.
            } finally {
                committer.abortTask(context);
            }
        }
    }
}
