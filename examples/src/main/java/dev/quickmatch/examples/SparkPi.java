package dev.quickmatch.examples;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Estimates π by throwing darts at a unit square: a share of π/4 lands within 1 of its corner. */
public final class SparkPi {
    private static final int DARTS_PER_PARTITION = 1_000_000;

    private SparkPi() {}

    public static void main(String[] args) {
        if (args.length > 1 || (args.length == 1 && !args[0].matches("[1-9]\\d{0,6}"))) {
            System.err.println("Usage: SparkPi [PARTITIONS]");
            System.exit(1);
        }
        int partitions = args.length == 1 ? Integer.parseInt(args[0]) : 2;
        List<Integer> seeds = IntStream.range(0, partitions).boxed().toList();

        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            long hits = sc.parallelize(seeds, partitions).map(SparkPi::hits).reduce(Long::sum);
            System.out.println("Pi is roughly " + 4.0 * hits / partitions / DARTS_PER_PARTITION);
        }
    }

    /** Seeded, so that a task that is run again after a failure gives the same answer. */
    private static long hits(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long hits = 0;
        for (int dart = 0; dart < DARTS_PER_PARTITION; dart++) {
            double x = random.nextDouble();
            double y = random.nextDouble();
            if (x * x + y * y <= 1) {
                hits++;
            }
        }
        return hits;
    }
}
