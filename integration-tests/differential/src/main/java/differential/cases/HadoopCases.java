package differential.cases;

import static differential.Layout.contents;
import static differential.Layout.exact;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.GzipCodec;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.KeyValueTextInputFormat;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.hadoop.mapred.TextOutputFormat;
import org.apache.hadoop.mapred.lib.MultipleTextOutputFormat;
import org.apache.spark.api.java.JavaHadoopRDD;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Input and output formats of Hadoop's old API. */
final class HadoopCases extends Cases {
    public static final class FilePerKey extends MultipleTextOutputFormat<String, Integer> {
        @Override
        protected String generateFileNameForKeyValue(String key, Integer value, String name) {
            return key + "-" + name;
        }
    }

    HadoopCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check(
                "hadoopFile",
                () -> exact(asText(sc().hadoopFile(lines(), TextInputFormat.class, LongWritable.class, Text.class))));
        check(
                "hadoopFile in many splits",
                () -> exact(
                        asText(sc().hadoopFile(lines(), KeyValueTextInputFormat.class, Text.class, Text.class, 3))));
        check(
                "hadoopFile absent",
                () -> sc().hadoopFile(session.newPath(), TextInputFormat.class, LongWritable.class, Text.class)
                        .count());
        check(
                "hadoopFile collected as it is",
                () -> sc().hadoopFile(lines(), TextInputFormat.class, LongWritable.class, Text.class, 1)
                        .collect());
        check(
                "hadoopFile cached as it is",
                () -> asText(sc().hadoopFile(lines(), TextInputFormat.class, LongWritable.class, Text.class, 1)
                                .cache())
                        .collect());
        check(
                "hadoopRDD",
                () -> exact(asText(
                        sc().hadoopRDD(reading(lines()), TextInputFormat.class, LongWritable.class, Text.class))));
        check(
                "hadoopRDD in one split",
                () -> exact(asText(
                        sc().hadoopRDD(reading(lines()), TextInputFormat.class, LongWritable.class, Text.class, 1))));
        check(
                "hadoopRDD without a path",
                () -> sc().hadoopRDD(new JobConf(), TextInputFormat.class, LongWritable.class, Text.class)
                        .count());
        check("hadoopFile mapPartitionsWithInputSplit", () -> {
            JavaHadoopRDD<LongWritable, Text> file = (JavaHadoopRDD<LongWritable, Text>)
                    sc().hadoopFile(lines(), TextInputFormat.class, LongWritable.class, Text.class);
            return exact(file.mapPartitionsWithInputSplit(
                    (split, records) -> List.of(all(
                                    ((FileSplit) split).getPath().getName(),
                                    ((FileSplit) split).getStart(),
                                    split.getLength(),
                                    records.hasNext()))
                            .iterator(),
                    true));
        });

        check(
                "saveAsHadoopFile",
                () -> texts(saved(path -> pairs(2, "a1 _2 b_")
                        .saveAsHadoopFile(path, String.class, Integer.class, TextOutputFormat.class))));
        check("saveAsHadoopFile with settings", () -> {
            JobConf conf = new JobConf();
            conf.set("mapreduce.output.textoutputformat.separator", ";");
            return texts(saved(
                    path -> right().saveAsHadoopFile(path, String.class, Integer.class, TextOutputFormat.class, conf)));
        });
        check("saveAsHadoopFile with a codec", () -> {
            String folder = saved(path -> right().saveAsHadoopFile(
                            path, String.class, Integer.class, TextOutputFormat.class, GzipCodec.class));
            return all(names(folder), contents(sc().textFile(folder)));
        });
        check(
                "saveAsHadoopFile a file for each key",
                () -> texts(
                        saved(path -> right().saveAsHadoopFile(path, String.class, Integer.class, FilePerKey.class))));
        attempt(
                "saveAsHadoopFile to an existing folder",
                () -> right().saveAsHadoopFile(folder(), String.class, Integer.class, TextOutputFormat.class));
        attempt(
                "saveAsHadoopFile of the wrong class",
                () -> writables(right())
                        .saveAsHadoopFile(session.newPath(), Text.class, Text.class, SequenceFileOutputFormat.class));
        check(
                "saveAsHadoopDataset",
                () -> texts(saved(path -> {
                    JobConf conf = new JobConf();
                    conf.setOutputFormat(TextOutputFormat.class);
                    FileOutputFormat.setOutputPath(conf, new org.apache.hadoop.fs.Path(path));
                    right().saveAsHadoopDataset(conf);
                })));
        attempt("saveAsHadoopDataset without a path", () -> right().saveAsHadoopDataset(new JobConf()));
        check("sequenceFile", () -> {
            String folder = saved(path -> writables(left())
                    .saveAsHadoopFile(path, Text.class, IntWritable.class, SequenceFileOutputFormat.class));
            return all(
                    names(folder),
                    contents(asText(sc().sequenceFile(folder, Text.class, IntWritable.class))),
                    contents(asText(sc().sequenceFile(folder, Text.class, IntWritable.class, 7))));
        });
    }

    static JavaRDD<String> asText(JavaPairRDD<?, ?> records) {
        return records.map(pair -> pair._1() + "=" + pair._2());
    }

    static JavaPairRDD<Text, IntWritable> writables(JavaPairRDD<String, Integer> pairs) {
        return pairs.mapToPair(pair -> new Tuple2<>(new Text(pair._1()), new IntWritable(pair._2())));
    }

    private String lines() throws IOException {
        return folder("a.txt", "a\t1\nb\t2\nc\n");
    }

    private static JobConf reading(String path) {
        JobConf conf = new JobConf();
        FileInputFormat.setInputPaths(conf, path);
        return conf;
    }
}
