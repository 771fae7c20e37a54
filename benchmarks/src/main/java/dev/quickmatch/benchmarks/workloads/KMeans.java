package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Moves ten centres to the means of their cached points, ten times over. */
final class KMeans implements Workload {

    private static final int CENTRES = 10;
    private static final int DIMENSIONS = 8;
    private static final int ROUNDS = 10;

    /** Whole numbers, so that sums are exact and no point changes sides with the order of additions. */
    private static double[] point(long bits) {
        double[] point = new double[DIMENSIONS];
        Arrays.setAll(point, i -> (double) (bits >>> (Byte.SIZE * i) & 255));
        return point;
    }

    private static int nearest(double[] point, double[][] centres) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int centre = 0; centre < centres.length; centre++) {
            double distance = 0;
            for (int i = 0; i < DIMENSIONS; i++) {
                double difference = point[i] - centres[centre][i];
                distance += difference * difference;
            }
            if (distance < least) {
                least = distance;
                best = centre;
            }
        }
        return best;
    }

    private static double[] sum(double[] a, double[] b) {
        double[] sum = new double[DIMENSIONS];
        for (int i = 0; i < DIMENSIONS; i++) {
            sum[i] = a[i] + b[i];
        }
        return sum;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        JavaRDD<double[]> points = Generated.records(sc, 16, inputs.scaled(1_000_000), KMeans::point)
                .cache();
        points.count();
        return () -> {
            double[][] centres = points.take(CENTRES).toArray(double[][]::new);
            for (int round = 0; round < ROUNDS; round++) {
                points.mapToPair(point -> new Tuple2<>(nearest(point, centres), new Tuple2<>(point, 1)))
                        .reduceByKey((a, b) -> new Tuple2<>(sum(a._1(), b._1()), a._2() + b._2()))
                        .collectAsMap()
                        .forEach((centre, total) -> centres[centre] = Arrays.stream(total._1())
                                .map(sum -> sum / total._2())
                                .toArray());
            }
            return Answer.of(
                    0, Arrays.stream(centres).flatMapToDouble(Arrays::stream).toArray());
        };
    }
}
