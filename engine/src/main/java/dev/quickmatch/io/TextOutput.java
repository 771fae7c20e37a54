package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.ZStandardCodec;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TextOutputFormat;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** Each record as a line of UTF-8. */
public final class TextOutput extends PartFiles {
    private static final long serialVersionUID = 1L;

    public TextOutput(HadoopSettings settings) {
        super(settings);
    }

    @Override
    public void describeOutput(JobConf job, Path qualifiedFolder) {
        super.describeOutput(job, qualifiedFolder);
        job.setOutputFormat(TextOutputFormat.class);
        job.setOutputKeyClass(NullWritable.class);
        job.setOutputValueClass(Text.class);
    }

    @Override
    public Writer open(TaskAttemptContext context, OutputCommitter committer, TaskIo task) throws IOException {
        CompressionCodec named = codec(context.getConfiguration());
        if (named == null) {
            return new Lines(create(context, committer, "", task));
        }
        CompressionCodec codec = named.getClass() == ZStandardCodec.class
                ? ReflectionUtils.newInstance(ZstdCodec.class, context.getConfiguration())
                : named;
        OutputStream file = create(context, committer, codec.getDefaultExtension(), task);
        return new Lines(codec.createOutputStream(file));
    }

    private static final class Lines implements Writer {
        private final OutputStream out;
        private final byte[] buffer = new byte[64 * 1024];
        private int buffered;

        Lines(OutputStream out) {
            this.out = out;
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

        private void flush() throws IOException {
            out.write(buffer, 0, buffered);
            buffered = 0;
        }

        @Override
        public void finish() throws IOException {
            flush();
        }

        @Override
        public void close() throws IOException {
            out.close();
        }
    }
}
