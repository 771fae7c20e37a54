package dev.quickmatch.io;

import dev.quickmatch.codec.PortableSerial;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.SequenceFile;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;
import org.jspecify.annotations.Nullable;

/** Writes object files: sequence files without keys, whose values are arrays of records in Java's serial form. */
public final class ObjectsOutput extends PartFiles {
    private static final long serialVersionUID = 1L;

    public ObjectsOutput(HadoopSettings settings) {
        super(settings);
    }

    @Override
    public void describeOutput(JobConf job, Path qualifiedFolder) {
        super.describeOutput(job, qualifiedFolder);
        job.setOutputFormat(org.apache.hadoop.mapred.SequenceFileOutputFormat.class);
        job.setOutputKeyClass(NullWritable.class);
        job.setOutputValueClass(BytesWritable.class);
    }

    @Override
    public Writer open(TaskAttemptContext context, OutputCommitter committer, TaskIo task) throws IOException {
        CompressionCodec codec = codec(context.getConfiguration());
        FSDataOutputStream out = create(context, committer, "", task);
        SequenceFile.Writer file = SequenceFile.createWriter(
                context.getConfiguration(),
                SequenceFile.Writer.stream(out),
                SequenceFile.Writer.keyClass(NullWritable.class),
                SequenceFile.Writer.valueClass(BytesWritable.class),
                SequenceFile.Writer.compression(
                        codec == null
                                ? SequenceFile.CompressionType.NONE
                                : SequenceFileOutputFormat.getOutputCompressionType(context),
                        codec));
        return new BatchWriter(task.codecs().withoutKryo()) {
            @Override
            void writeBatch(@Nullable Object[] batch) throws IOException {
                file.append(NullWritable.get(), new BytesWritable(PortableSerial.write(batch)));
            }

            @Override
            public void close() throws IOException {
                try (out) {
                    file.close();
                }
            }
        };
    }
}
