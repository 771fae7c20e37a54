package dev.quickmatch.io;

import dev.quickmatch.codec.PortableSerial;
import dev.quickmatch.io.CheckpointFile.Label;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;

/** Writes any records as {@link CheckpointFile} lays them out. */
public final class CheckpointOutput extends PartFiles {
    private static final long serialVersionUID = 1L;

    private final long id = ThreadLocalRandom.current().nextLong();
    private final int partitions;

    public CheckpointOutput(int partitions, HadoopSettings settings) {
        super(settings);
        this.partitions = partitions;
    }

    @Override
    public Writer open(TaskAttemptContext context, OutputCommitter committer, TaskIo task) throws IOException {
        DataOutputStream out = task.resources().closeAtEnd(create(context, committer, "", task));
        CheckpointFile.writeHeader(out, new Label(id, partitionOf(context)));
        return new BatchWriter(task.codecs()) {
            private long records;

            @Override
            void writeBatch(@Nullable Object[] batch) throws IOException {
                CheckpointFile.writeFrame(out, PortableSerial.writeRecord(batch, task.codecs()));
                records += batch.length;
            }

            @Override
            public void finish() throws IOException {
                super.finish();
                CheckpointFile.writeFrame(out, new byte[0]);
                CheckpointFile.writeLabel(out, new Label(id, records));
            }

            @Override
            public void close() throws IOException {
                out.close();
            }
        };
    }

    @Override
    public void committed(TaskAttemptContext context) throws IOException {
        Path manifest = new Path(FileOutputFormat.getOutputPath(context), CheckpointFile.MANIFEST);
        try (DataOutputStream out =
                manifest.getFileSystem(context.getConfiguration()).create(manifest, false)) {
            CheckpointFile.writeHeader(out, new Label(id, partitions));
        }
    }
}
