package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Fits a logistic regression to cached points by gradient descent. */
public final class Logistic implements Workload.WithFloor {
    public static final int STEPS = 20;
    static final int POINTS = 2_000_000;
    static final int DIMENSIONS = 10;
    static final int PARTITIONS = 8;

    static final class Point implements Serializable {
        private static final long serialVersionUID = 1L;

        final double[] features;
        final double label;

        Point(double[] features, double label) {
            this.features = features;
            this.label = label;
        }
    }

    /** Two overlapping clouds, labelled 1 and -1. */
    static List<Point> points(int partition, int total) {
        List<Point> points = new ArrayList<>();
        for (int index = partition; index < total; index += PARTITIONS) {
            double label = Seeded.mix(index) < 0 ? -1 : 1;
            double[] features = new double[DIMENSIONS];
            for (int i = 0; i < DIMENSIONS; i++) {
                features[i] = 4 * Seeded.fraction(Seeded.mix(index, i)) - 2 + 0.5 * label;
            }
            points.add(new Point(features, label));
        }
        return points;
    }

    static double[] gradient(Point point, double[] weights) {
        double margin = 0;
        for (int i = 0; i < DIMENSIONS; i++) {
            margin += weights[i] * point.features[i];
        }
        double scale = (1 / (1 + Math.exp(-point.label * margin)) - 1) * point.label;
        double[] gradient = new double[DIMENSIONS];
        for (int i = 0; i < DIMENSIONS; i++) {
            gradient[i] = scale * point.features[i];
        }
        return gradient;
    }

    static double[] sum(double[] a, double[] b) {
        double[] sum = new double[DIMENSIONS];
        for (int i = 0; i < DIMENSIONS; i++) {
            sum[i] = a[i] + b[i];
        }
        return sum;
    }

    static Answer descend(int points, int steps, UnaryOperator<double[]> totalGradient) {
        double[] weights = new double[DIMENSIONS];
        for (int step = 0; step < steps; step++) {
            double[] gradient = totalGradient.apply(weights);
            for (int i = 0; i < DIMENSIONS; i++) {
                weights[i] -= gradient[i] / points;
            }
        }
        return Answer.of(0, weights);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        int total = inputs.scaled(POINTS);
        JavaRDD<Point> points = sc.parallelize(
                        IntStream.range(0, PARTITIONS).boxed().toList(), PARTITIONS)
                .flatMap(partition -> points(partition, total).iterator())
                .cache();
        points.count();
        return () -> descend(
                total,
                STEPS,
                weights -> points.map(point -> gradient(point, weights)).reduce(Logistic::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return loops(inputs.scaled(POINTS), STEPS);
    }

    static Supplier<Answer> loops(int total, int steps) {
        List<List<Point>> partitions = TwoThreads.map(PARTITIONS, partition -> points(partition, total));
        return () -> descend(total, steps, weights -> {
            List<double[]> sums = TwoThreads.map(PARTITIONS, partition -> {
                double[] sum = new double[DIMENSIONS];
                for (Point point : partitions.get(partition)) {
                    sum = sum(sum, gradient(point, weights));
                }
                return sum;
            });
            return sums.stream().reduce(new double[DIMENSIONS], Logistic::sum);
        });
    }
}
