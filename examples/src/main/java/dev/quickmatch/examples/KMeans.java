package dev.quickmatch.examples;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Finds the centres of K clusters among lines of {@code x y}, by moving each to the mean of the points nearest to it. */
public final class KMeans {
    private static final int MAX_ITERATIONS = 100;
    private static final double SETTLED = 1e-6;

    private KMeans() {}

    private record Point(double x, double y) implements Serializable {
        static Point parse(String line) {
            String[] words = line.strip().split("\\s+", 2);
            return new Point(Double.parseDouble(words[0]), Double.parseDouble(words[1]));
        }

        double distanceTo(Point other) {
            return Math.hypot(x - other.x, y - other.y);
        }

        Point nearestOf(List<Point> centres) {
            return Collections.min(centres, Comparator.comparingDouble(this::distanceTo));
        }
    }

    /** Sums can be merged in any order, which means cannot. */
    private record Sum(double x, double y, long count) implements Serializable {
        Sum plus(Sum other) {
            return new Sum(x + other.x, y + other.y, count + other.count);
        }

        Point mean() {
            return new Point(x / count, y / count);
        }
    }

    public static void main(String[] args) {
        if (args.length != 0 && (args.length != 2 || !args[1].matches("[1-9]\\d{0,3}"))) {
            System.err.println("Usage: KMeans [INPUT K]");
            System.exit(1);
        }
        int k = args.length > 0 ? Integer.parseInt(args[1]) : 3;

        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<Point> points = args.length > 0
                    ? sc.textFile(args[0]).filter(line -> !line.isBlank()).map(Point::parse)
                    : sc.parallelize(samplePoints());
            points.cache();

            List<Point> centres = points.take(k);
            boolean moving = true;
            for (int i = 0; moving && i < MAX_ITERATIONS; i++) {
                List<Point> current = centres;
                // A record is a good key: each centre is the key of the points that are nearest to it.
                Map<Point, Point> moves = points.mapToPair(
                                point -> new Tuple2<>(point.nearestOf(current), new Sum(point.x(), point.y(), 1)))
                        .reduceByKey(Sum::plus)
                        .mapValues(Sum::mean)
                        .collectAsMap();
                centres = new ArrayList<>(moves.values());
                moving =
                        moves.entrySet().stream().anyMatch(move -> move.getKey().distanceTo(move.getValue()) > SETTLED);
            }
            centres.stream()
                    .sorted(Comparator.comparingDouble(Point::x))
                    .forEach(centre -> System.out.printf(Locale.ROOT, "%.1f %.1f%n", centre.x(), centre.y()));
        }
    }

    /** Clouds around (1, 1), (5, 9) and (9, 3). */
    private static List<Point> samplePoints() {
        List<Point> centres = List.of(new Point(1, 1), new Point(5, 9), new Point(9, 3));
        Random random = new Random(1);
        return IntStream.range(0, 30_000)
                .mapToObj(i -> centres.get(i % centres.size()))
                .map(centre -> new Point(centre.x() + random.nextGaussian(), centre.y() + random.nextGaussian()))
                .toList();
    }
}
