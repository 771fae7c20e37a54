package dev.quickmatch.examples;

import java.io.Serializable;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Learns by gradient descent the weights with which its points were labelled. Each step is one job over a cache. */
public final class LogisticRegression {
    private static final Vector TRUE_WEIGHTS = new Vector(2, -1, 0.5);
    private static final int PARTITIONS = 4;
    private static final int POINTS_PER_PARTITION = 10_000;
    private static final double STEP = 5;

    private LogisticRegression() {}

    private record Vector(double x, double y, double z) implements Serializable {
        Vector plus(Vector other) {
            return new Vector(x + other.x, y + other.y, z + other.z);
        }

        Vector times(double factor) {
            return new Vector(x * factor, y * factor, z * factor);
        }

        double dot(Vector other) {
            return x * other.x + y * other.y + z * other.z;
        }
    }

    /** The label is 0 or 1. */
    private record Point(Vector features, int label) implements Serializable {}

    public static void main(String[] args) {
        if (args.length > 1 || (args.length == 1 && !args[0].matches("\\d{1,6}"))) {
            System.err.println("Usage: LogisticRegression [ITERATIONS]");
            System.exit(1);
        }
        int iterations = args.length == 1 ? Integer.parseInt(args[0]) : 30;

        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<Point> points = samplePoints(sc).cache();
            long count = points.count();

            Vector weights = new Vector(0, 0, 0);
            for (int i = 0; i < iterations; i++) {
                // The function captures the weights, so they travel to the points. The points stay where they are.
                Vector current = weights;
                Vector gradient = points.map(
                                point -> point.features().times(chance(current, point.features()) - point.label()))
                        .reduce(Vector::plus);
                weights = weights.plus(gradient.times(-STEP / count));
            }
            System.out.printf(Locale.ROOT, "Weights: %.2f %.2f %.2f%n", weights.x(), weights.y(), weights.z());
        }
    }

    /** How likely the label 1 is. */
    private static double chance(Vector weights, Vector features) {
        return 1 / (1 + Math.exp(-weights.dot(features)));
    }

    /** Each partition has a seed, so that a lost one is made again just as it was. */
    private static JavaRDD<Point> samplePoints(JavaSparkContext sc) {
        return sc.parallelize(IntStream.range(0, PARTITIONS).boxed().toList(), PARTITIONS)
                .flatMap(seed -> {
                    Random random = new Random(seed);
                    return IntStream.range(0, POINTS_PER_PARTITION)
                            .mapToObj(i -> samplePoint(random))
                            .iterator();
                });
    }

    private static Point samplePoint(Random random) {
        Vector features = new Vector(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        return new Point(features, random.nextDouble() < chance(TRUE_WEIGHTS, features) ? 1 : 0);
    }
}
