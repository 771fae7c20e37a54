package jobs;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.apache.hadoop.mapreduce.lib.input.TextInputFormat;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * {@code INPUT FOLDER}: copies lines to {@code objects}, {@code mapred}, {@code mapreduce} and {@code text} in the FOLDER.
 * Each copy is made from the one before, so the last is right only if every save and every read was.
 */
public final class CopyThroughFormats {
    private CopyThroughFormats() {}

    public static void main(String[] args) {
        String folder = args[1];
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            Configuration configuration = context.hadoopConfiguration();
            context.textFile(args[0], 2).saveAsObjectFile(folder + "/objects");
            pairs(context.objectFile(folder + "/objects"))
                    .saveAsHadoopFile(
                            folder + "/mapred", NullWritable.class, Text.class, SequenceFileOutputFormat.class);
            pairs(context.sequenceFile(folder + "/mapred", NullWritable.class, Text.class)
                            .map(pair -> pair._2().toString()))
                    .saveAsNewAPIHadoopFile(
                            folder + "/mapreduce", NullWritable.class, Text.class, TextOutputFormat.class);
            context.newAPIHadoopFile(
                            folder + "/mapreduce", TextInputFormat.class, LongWritable.class, Text.class, configuration)
                    .map(pair -> pair._2().toString())
                    .saveAsTextFile(folder + "/text");
        }
    }

    private static JavaPairRDD<NullWritable, Text> pairs(JavaRDD<String> lines) {
        return lines.mapToPair(line -> new Tuple2<>(NullWritable.get(), new Text(line)));
    }
}
