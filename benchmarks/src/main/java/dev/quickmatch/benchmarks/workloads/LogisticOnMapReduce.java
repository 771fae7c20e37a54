package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.workloads.Logistic.Point;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.SequenceFile;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;

/**
 * {@link Logistic} with one MapReduce job for each step, written to be quick: the input is binary, there is one mapper
 * for each core, and a mapper emits only its total.
 */
public final class LogisticOnMapReduce {
    private static final int MAPPERS = 2;
    private static final String WEIGHTS = "logistic.weights";
    private static final Path POINTS = new Path("points");

    private LogisticOnMapReduce() {}

    /** Returns each step's nanoseconds. Throws if the weights that they lead to are not those of plain loops. */
    public static List<Long> time(Configuration cluster, int steps) throws IOException {
        for (int file = 0; file < MAPPERS; file++) {
            writePoints(cluster, file);
        }
        List<Long> nanos = new ArrayList<>();
        Answer answer = Logistic.descend(Logistic.POINTS, steps, weights -> {
            long start = System.nanoTime();
            try {
                return totalGradient(cluster, weights, new Path("gradient-" + nanos.size()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } catch (InterruptedException | ClassNotFoundException e) {
                throw new IllegalStateException(e);
            } finally {
                nanos.add(System.nanoTime() - start);
            }
        });
        Answer expected = Logistic.loops(Logistic.POINTS, steps).get();
        if (!answer.agreesWith(expected)) {
            throw new IllegalStateException("MapReduce gave " + answer + ", but the loops gave " + expected + ".");
        }
        return nanos;
    }

    private static void writePoints(Configuration cluster, int file) throws IOException {
        try (SequenceFile.Writer writer = SequenceFile.createWriter(
                cluster,
                SequenceFile.Writer.file(new Path(POINTS, "part-" + file)),
                SequenceFile.Writer.keyClass(DoubleWritable.class),
                SequenceFile.Writer.valueClass(Doubles.class),
                SequenceFile.Writer.compression(SequenceFile.CompressionType.NONE))) {
            for (int partition = file; partition < Logistic.PARTITIONS; partition += MAPPERS) {
                for (Point point : Logistic.points(partition, Logistic.POINTS)) {
                    writer.append(new DoubleWritable(point.label), new Doubles(point.features));
                }
            }
        }
    }

    private static double[] totalGradient(Configuration cluster, double[] weights, Path output)
            throws IOException, InterruptedException, ClassNotFoundException {
        Job job = Job.getInstance(cluster, "logistic");
        job.getConfiguration()
                .setStrings(
                        WEIGHTS,
                        Arrays.stream(weights).mapToObj(Double::toString).toArray(String[]::new));
        job.setJarByClass(LogisticOnMapReduce.class);
        job.setInputFormatClass(SequenceFileInputFormat.class);
        FileInputFormat.setInputPaths(job, POINTS);
        job.setMapperClass(Gradients.class);
        job.setReducerClass(Total.class);
        job.setOutputKeyClass(NullWritable.class);
        job.setOutputValueClass(Doubles.class);
        job.setOutputFormatClass(SequenceFileOutputFormat.class);
        FileOutputFormat.setOutputPath(job, output);
        if (!job.waitForCompletion(false)) {
            throw new IOException("The MapReduce job failed: " + job.getStatus().getFailureInfo());
        }
        try (SequenceFile.Reader reader =
                new SequenceFile.Reader(cluster, SequenceFile.Reader.file(new Path(output, "part-r-00000")))) {
            Doubles total = new Doubles();
            reader.next(NullWritable.get(), total);
            return total.values;
        }
    }

    static final class Doubles implements Writable {
        private final double[] values;
        private final ByteBuffer bytes = ByteBuffer.allocate(Logistic.DIMENSIONS * Double.BYTES);

        Doubles() {
            this(new double[Logistic.DIMENSIONS]);
        }

        Doubles(double[] values) {
            this.values = values;
        }

        @Override
        @SuppressWarnings("ByteBufferBackingArray") // The buffer is ours, and whole.
        public void write(DataOutput out) throws IOException {
            bytes.asDoubleBuffer().put(values);
            out.write(bytes.array());
        }

        @Override
        @SuppressWarnings("ByteBufferBackingArray")
        public void readFields(DataInput in) throws IOException {
            in.readFully(bytes.array());
            bytes.asDoubleBuffer().get(values);
        }
    }

    @SuppressWarnings("SameNameButDifferent") // Both of Hadoop's classes have a Context.
    static final class Gradients extends Mapper<DoubleWritable, Doubles, NullWritable, Doubles> {
        @Override
        public void run(Context context) throws IOException, InterruptedException {
            double[] weights = Arrays.stream(context.getConfiguration().getStrings(WEIGHTS))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            double[] sum = new double[Logistic.DIMENSIONS];
            while (context.nextKeyValue()) {
                Point point = new Point(
                        context.getCurrentValue().values,
                        context.getCurrentKey().get());
                sum = Logistic.sum(sum, Logistic.gradient(point, weights));
            }
            context.write(NullWritable.get(), new Doubles(sum));
        }
    }

    @SuppressWarnings("SameNameButDifferent") // Both of Hadoop's classes have a Context.
    static final class Total extends Reducer<NullWritable, Doubles, NullWritable, Doubles> {
        @Override
        protected void reduce(NullWritable key, Iterable<Doubles> parts, Context context)
                throws IOException, InterruptedException {
            double[] sum = new double[Logistic.DIMENSIONS];
            for (Doubles part : parts) {
                sum = Logistic.sum(sum, part.values);
            }
            context.write(key, new Doubles(sum));
        }
    }
}
