package dev.quickmatch.examples;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Keeps the errors of a log in memory, and searches them for one word after another. */
public final class LogSearch {
    private LogSearch() {}

    /** Takes {@code [INPUT [WORD...]]}. */
    public static void main(String[] args) {
        List<String> words = args.length > 0 ? List.of(args).subList(1, args.length) : List.of("disk", "timeout");

        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<String> lines = args.length > 0 ? sc.textFile(args[0]) : sampleLog(sc);
            JavaRDD<String> errors =
                    lines.filter(line -> line.contains("ERROR")).cache();

            // Only this first action reads the log. It fills the cache as it counts.
            System.out.println(errors.count() + " errors");

            for (String word : words) {
                JavaRDD<String> found = errors.filter(line -> line.contains(word));
                System.out.println(found.count() + " with \"" + word + "\"");
                found.take(2).forEach(line -> System.out.println("  " + line));
            }
        }
    }

    private static JavaRDD<String> sampleLog(JavaSparkContext sc) {
        return sc.parallelize(IntStream.rangeClosed(1, 10_000).boxed().toList()).map(request -> {
            if (request % 500 == 0) {
                return "ERROR request " + request + ": the disk is full";
            }
            return request % 100 == 0
                    ? "ERROR request " + request + ": timeout after 30 s"
                    : "INFO request " + request + ": read from disk";
        });
    }
}
