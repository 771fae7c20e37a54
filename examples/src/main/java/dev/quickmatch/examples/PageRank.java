package dev.quickmatch.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Ranks pages by the share of its time that a random surfer spends on each. A line of input is {@code FROM TO}. */
public final class PageRank {
    private static final double DAMPING = 0.85;
    private static final List<String> SAMPLE =
            List.of("home docs", "home blog", "docs home", "docs install", "blog home", "blog docs", "news home");

    private PageRank() {}

    public static void main(String[] args) {
        if (args.length > 2 || (args.length == 2 && !args[1].matches("\\d{1,3}"))) {
            System.err.println("Usage: PageRank [INPUT [ITERATIONS]]");
            System.exit(1);
        }
        int iterations = args.length == 2 ? Integer.parseInt(args[1]) : 20;

        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<String> lines = args.length > 0 ? sc.textFile(args[0]) : sc.parallelize(SAMPLE);
            JavaPairRDD<String, String> edges = lines.filter(line -> !line.isBlank())
                    .map(line -> line.strip().split("\\s+", 2))
                    .mapToPair(pages -> new Tuple2<>(pages[0], pages[1]));

            // Links and ranks are placed alike, so joining them moves neither. Only the shares are shuffled.
            Partitioner byPage = new HashPartitioner(lines.getNumPartitions());
            // The reversed edges bring in the pages that link to nothing.
            JavaPairRDD<String, List<String>> links = edges.cogroup(edges.mapToPair(Tuple2::swap), byPage)
                    .mapValues(outAndIn -> listOf(outAndIn._1()))
                    .cache();
            long pages = links.count();

            JavaPairRDD<String, Double> ranks = links.mapValues(targets -> 1.0 / pages);
            for (int i = 0; i < iterations; i++) {
                JavaPairRDD<String, Double> received = links.join(ranks)
                        .flatMapToPair(page -> shares(
                                        page._1(), page._2()._1(), page._2()._2())
                                .iterator())
                        .reduceByKey(byPage, Double::sum);
                // What no link has carried is the surfer's jumps, which reach every page alike.
                double jumps = 1 - received.values().fold(0.0, Double::sum);
                ranks = received.mapValues(rank -> rank + jumps / pages);
            }

            for (Tuple2<Double, String> page :
                    ranks.mapToPair(Tuple2::swap).sortByKey(false).take(10)) {
                System.out.printf(Locale.ROOT, "%.4f %s%n", page._1(), page._2());
            }
        }
    }

    /** What a page passes on. The zero keeps it in the ranking even if nothing links to it. */
    private static List<Tuple2<String, Double>> shares(String page, List<String> targets, double rank) {
        List<Tuple2<String, Double>> shares = new ArrayList<>(List.of(new Tuple2<>(page, 0.0)));
        targets.forEach(target -> shares.add(new Tuple2<>(target, DAMPING * rank / targets.size())));
        return shares;
    }

    private static List<String> listOf(Iterable<String> pages) {
        List<String> list = new ArrayList<>();
        pages.forEach(list::add);
        return list;
    }
}
