package dev.quickmatch.examples;

import java.util.Iterator;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Prints the ten most frequent words of a text, and saves the count of every word if given a folder for it. */
public final class WordCount {
    private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}\\p{M}]*(?:['’]\\p{L}+)?");

    private static final String SAMPLE = """
            A dataset is cut into partitions, and a task works on one partition.
            A task that fails is run again, and a partition that is lost is made again.
            So the dataset is never lost: the recipe for the dataset is enough.
            """;

    private WordCount() {}

    public static void main(String[] args) {
        if (args.length > 2) {
            System.err.println("Usage: WordCount [INPUT [OUTPUT]]");
            System.exit(1);
        }
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<String> lines = args.length > 0
                    ? sc.textFile(args[0])
                    : sc.parallelize(SAMPLE.lines().toList());

            // Nothing runs yet: these calls only describe the computation.
            JavaPairRDD<String, Long> counts = lines.flatMap(WordCount::words)
                    .mapToPair(word -> new Tuple2<>(word, 1L))
                    .reduceByKey(Long::sum);

            if (args.length == 2) {
                counts.map(count -> count._1() + "\t" + count._2()).saveAsTextFile(args[1]);
            }

            // A second job over counts starts from its shuffle, and does not read the text again.
            counts.mapToPair(Tuple2::swap)
                    .sortByKey(false)
                    .take(10)
                    .forEach(count -> System.out.printf("%8d %s%n", count._1(), count._2()));
        }
    }

    private static Iterator<String> words(String line) {
        return WORD.matcher(line.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .iterator();
    }
}
