package differential.cases;

import static differential.Layout.contents;
import static differential.Layout.exact;

import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.FileSplit;
import org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.TextInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.NullOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.apache.spark.api.java.JavaNewHadoopRDD;
import org.apache.spark.api.java.JavaPairRDD;

/** Input and output formats of Hadoop's new API. */
final class NewHadoopCases extends Cases {
    public static final class Counts extends SequenceFileInputFormat<Text, IntWritable> {}

    NewHadoopCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check(
                "newAPIHadoopFile",
                () -> exact(HadoopCases.asText(read(folder("a", "one\ntwo\n"), new Configuration()))));
        check("newAPIHadoopFile with settings", () -> {
            Configuration conf = new Configuration();
            conf.set("textinputformat.record.delimiter", ";");
            conf.setLong(FileInputFormat.SPLIT_MAXSIZE, 5);
            return all(
                    exact(HadoopCases.asText(read(folder("a", "one;two\n2;three"), conf))),
                    conf.get(FileInputFormat.INPUT_DIR));
        });
        check(
                "newAPIHadoopFile absent",
                () -> read(session.newPath(), new Configuration()).count());
        check("newAPIHadoopRDD", () -> {
            Job job = Job.getInstance();
            FileInputFormat.setInputPaths(job, folder("a", "one\n", "b", ""));
            return contents(HadoopCases.asText(sc().newAPIHadoopRDD(
                            job.getConfiguration(), TextInputFormat.class, LongWritable.class, Text.class)));
        });
        check("newAPIHadoopFile mapPartitionsWithInputSplit", () -> {
            JavaNewHadoopRDD<LongWritable, Text> file =
                    (JavaNewHadoopRDD<LongWritable, Text>) read(folder("a", "one\n"), new Configuration());
            return exact(file.mapPartitionsWithInputSplit(
                    (split, records) -> List.of(((FileSplit) split).getPath().getName() + " " + records.next())
                            .iterator(),
                    false));
        });

        check(
                "saveAsNewAPIHadoopFile",
                () -> texts(saved(path -> pairs(3, "a1 b_")
                        .saveAsNewAPIHadoopFile(path, String.class, Integer.class, TextOutputFormat.class))));
        check("saveAsNewAPIHadoopFile with settings", () -> {
            Configuration conf = new Configuration();
            conf.setBoolean(FileOutputFormat.COMPRESS, true);
            String folder = saved(path ->
                    right().saveAsNewAPIHadoopFile(path, String.class, Integer.class, TextOutputFormat.class, conf));
            return all(names(folder), contents(sc().textFile(folder)));
        });
        attempt(
                "saveAsNewAPIHadoopFile to an existing folder",
                () -> right().saveAsNewAPIHadoopFile(folder(), String.class, Integer.class, TextOutputFormat.class));
        check("saveAsNewAPIHadoopDataset", () -> {
            String folder = saved(path -> {
                Job job = Job.getInstance();
                job.setOutputFormatClass(SequenceFileOutputFormat.class);
                job.setOutputKeyClass(Text.class);
                job.setOutputValueClass(IntWritable.class);
                FileOutputFormat.setOutputPath(job, new org.apache.hadoop.fs.Path(path));
                HadoopCases.writables(right()).saveAsNewAPIHadoopDataset(job.getConfiguration());
            });
            return all(
                    names(folder),
                    contents(HadoopCases.asText(sc().newAPIHadoopFile(
                                    folder, Counts.class, Text.class, IntWritable.class, new Configuration()))));
        });
        attempt("saveAsNewAPIHadoopDataset that needs no path", () -> {
            Job job = Job.getInstance();
            job.setOutputFormatClass(NullOutputFormat.class);
            right().saveAsNewAPIHadoopDataset(job.getConfiguration());
        });
        attempt(
                "saveAsNewAPIHadoopDataset without a path",
                () -> right().saveAsNewAPIHadoopDataset(new Configuration()));
    }

    private JavaPairRDD<LongWritable, Text> read(String path, Configuration conf) {
        return sc().newAPIHadoopFile(path, TextInputFormat.class, LongWritable.class, Text.class, conf);
    }
}
