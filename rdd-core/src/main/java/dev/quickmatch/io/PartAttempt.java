package dev.quickmatch.io;

import dev.quickmatch.base.Sneaky;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** One attempt at one partition of a {@link CommittedSave}. */
final class PartAttempt implements RecordSink.Part {
    private final SaveFormat format;
    private final SaveFormat.Writer writer;
    private final OutputCommitter committer;
    private final TaskAttemptContext context;
    private boolean writerClosed;
    private boolean settled;

    private PartAttempt(
            SaveFormat format, SaveFormat.Writer writer, OutputCommitter committer, TaskAttemptContext context) {
        this.format = format;
        this.writer = writer;
        this.committer = committer;
        this.context = context;
    }

    static PartAttempt open(SaveFormat format, TaskAttemptContext context, TaskIo task)
            throws IOException, InterruptedException {
        OutputCommitter committer = format.committer(context);
        committer.setupTask(context);
        try {
            return new PartAttempt(format, format.open(context, committer, task), committer, context);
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
        }
    }

    @Override
    public boolean commitIf(BooleanSupplier allowed) throws IOException {
        writer.finish();
        closeWriter();
        if (allowed.getAsBoolean()) {
            if (committer.needsTaskCommit(context)) {
                committer.commitTask(context);
            } else if (format.alwaysWritesAFile()) {
                throw new IOException(
                        "The files of " + context.getTaskAttemptID() + " were deleted before it could commit them");
            }
            settled = true;
        }
        return settled;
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
            } finally {
                committer.abortTask(context);
            }
        }
    }
}
