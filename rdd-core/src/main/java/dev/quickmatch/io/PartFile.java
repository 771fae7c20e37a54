package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** One attempt at a part file. Closing it without a commit discards it. */
final class PartFile implements RecordSink.Part {
    private final OutputStream out;
    private final OutputCommitter committer;
    private final TaskAttemptContext context;
    private final byte[] buffer = new byte[64 * 1024];
    private int buffered;
    private boolean settled;

    PartFile(OutputStream out, OutputCommitter committer, TaskAttemptContext context) {
        this.out = out;
        this.committer = committer;
        this.context = context;
    }

    @Override
    public void write(@Nullable Object record) throws IOException {
        if (record == null) {
            throw new IllegalArgumentException(
                    "A text file cannot hold a null record. Filter it out, or map it to text.");
        }
        byte[] line = record.toString().getBytes(UTF_8);
        if (line.length >= buffer.length - buffered) {
            flush();
        }
        if (line.length >= buffer.length) {
            out.write(line);
        } else {
            System.arraycopy(line, 0, buffer, buffered, line.length);
            buffered += line.length;
        }
        buffer[buffered++] = '\n';
    }

    @Override
    public boolean commitIf(BooleanSupplier allowed) throws IOException {
        flush();
        out.close();
        if (allowed.getAsBoolean()) {
            // The committer only warns about a missing folder, and the job would then succeed without this part.
            if (!committer.needsTaskCommit(context)) {
                throw new IOException(
                        "The files of " + context.getTaskAttemptID() + " were deleted before it could commit them");
            }
            committer.commitTask(context);
            settled = true;
        }
        return settled;
    }

    private void flush() throws IOException {
        out.write(buffer, 0, buffered);
        buffered = 0;
    }

    @Override
    public void close() throws IOException {
        if (!settled) {
            settled = true;
            try {
                out.close();
            } finally {
                committer.abortTask(context);
            }
        }
    }
}
