package differential.formats;

import differential.kinds.Description;
import differential.kinds.Kind;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.LineRecordReader;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.hadoop.mapred.TextOutputFormat;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Text files of numbers, which the program's own readers turn into values of any kind. The readers hand each over in
 * a {@link Line}, whose {@code write} omits it.
 *
 * @param reuses whether the reader of the new API fills one line again and again, as that of the old API must
 */
record OwnReader(Kind kind, boolean reuses) implements Format {
    private static final String KIND = "differential.kind";
    private static final String REUSES = "differential.reuses";

    static final class Line extends Text {
        Object parsed;

        Line parse(Configuration conf) {
            parsed = conf.getEnum(KIND, Kind.NULL).of(Integer.parseInt(toString()));
            return this;
        }
    }

    static final class OldFormat extends TextInputFormat {
        @Override
        public RecordReader<LongWritable, Text> getRecordReader(InputSplit split, JobConf conf, Reporter reporter)
                throws IOException {
            return new LineRecordReader(conf, (org.apache.hadoop.mapred.FileSplit) split) {
                @Override
                public Text createValue() {
                    return new Line();
                }

                @Override
                public synchronized boolean next(LongWritable offset, Text line) throws IOException {
                    boolean found = super.next(offset, line);
                    if (found) {
                        ((Line) line).parse(conf);
                    }
                    return found;
                }
            };
        }
    }

    public static final class NewFormat extends org.apache.hadoop.mapreduce.lib.input.TextInputFormat {
        @Override
        public org.apache.hadoop.mapreduce.RecordReader<LongWritable, Text> createRecordReader(
                org.apache.hadoop.mapreduce.InputSplit split, TaskAttemptContext task) {
            Configuration conf = task.getConfiguration();
            Line shared = new Line();
            return new org.apache.hadoop.mapreduce.lib.input.LineRecordReader() {
                @Override
                public Text getCurrentValue() {
                    Line line = conf.getBoolean(REUSES, false) ? shared : new Line();
                    line.set(super.getCurrentValue());
                    return line.parse(conf);
                }
            };
        }
    }

    @Override
    public Object row(int number) {
        return new Tuple2<>(number, kind.of(number));
    }

    @Override
    public Object rowOf(Tuple2<Object, Object> record) {
        Line line = (Line) record._2();
        return new Tuple2<>(Integer.parseInt(line.toString()), line.parsed);
    }

    @Override
    public String show(Object row) {
        return Description.of(row);
    }

    @Override
    public void save(JavaRDD<Object> rows, Api api, String path) {
        api.save(
                rows.mapToPair(row -> new Tuple2<>(NullWritable.get(), ((Tuple2<?, ?>) row)._1())),
                path,
                NullWritable.class,
                Integer.class,
                api.pick(TextOutputFormat.class, org.apache.hadoop.mapreduce.lib.output.TextOutputFormat.class),
                new JobConf(rows.context().hadoopConfiguration()));
    }

    @Override
    public JavaPairRDD<Object, Object> read(JavaSparkContext context, Api api, String path, boolean selects) {
        JobConf conf = new JobConf(context.hadoopConfiguration());
        conf.setEnum(KIND, kind);
        conf.setBoolean(REUSES, reuses);
        return api.read(
                context, path, LongWritable.class, Text.class, api.pick(OldFormat.class, NewFormat.class), conf);
    }

    @Override
    public boolean readsFreshRows() {
        return true;
    }

    @Override
    public boolean kryoCanCarryRows() {
        return true;
    }
}
