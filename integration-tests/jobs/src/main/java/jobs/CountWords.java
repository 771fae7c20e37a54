package jobs;

import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** {@code INPUT OUTPUT}: saves a line {@code word count} for each word. */
public final class CountWords {
    private CountWords() {}

    public static void main(String[] args) {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            run(context, args[0], args[1]);
        }
    }

    static void run(JavaSparkContext context, String input, String output) {
        context.textFile(input)
                .flatMap(line -> Arrays.asList(line.split(" ", -1)).iterator())
                .mapToPair(word -> new Tuple2<>(word, 1L))
                .reduceByKey(Long::sum, 3)
                .map(count -> count._1() + " " + count._2())
                .saveAsTextFile(output);
    }
}
