package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Alternating least squares: each side's factors are joined to the ratings, and the other side's solved for. */
final class Als implements Workload {

    private static final int RANK = 6;
    private static final int ROUNDS = 2;
    private static final double REGULARISATION = 0.5;
    private static final Partitioner PARTITIONER = new HashPartitioner(Generated.PARTITIONS);

    private static JavaPairRDD<Integer, double[]> otherSide(
            JavaPairRDD<Integer, Tuple2<Integer, Double>> ratings, JavaPairRDD<Integer, double[]> factors) {
        return ratings.join(factors)
                .values()
                .mapToPair(rated -> new Tuple2<>(
                        rated._1()._1(), new Tuple2<>(rated._2(), rated._1()._2())))
                .groupByKey(PARTITIONER)
                .mapValues(Als::solve);
    }

    /** The normal equations, by Gauss-Jordan elimination. Their matrix is positive definite, so it needs no pivots. */
    private static double[] solve(Iterable<Tuple2<double[], Double>> ratings) {
        double[][] rows = new double[RANK][RANK + 1];
        for (Tuple2<double[], Double> rating : ratings) {
            double[] factors = rating._1();
            for (int i = 0; i < RANK; i++) {
                for (int j = 0; j < RANK; j++) {
                    rows[i][j] += factors[i] * factors[j];
                }
                rows[i][i] += REGULARISATION;
                rows[i][RANK] += factors[i] * rating._2();
            }
        }
        for (int pivot = 0; pivot < RANK; pivot++) {
            for (int i = 0; i < RANK; i++) {
                double multiple = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
                for (int j = pivot; j <= RANK; j++) {
                    rows[i][j] -= multiple * rows[pivot][j];
                }
            }
        }
        double[] solution = new double[RANK];
        Arrays.setAll(solution, i -> rows[i][RANK] / rows[i][i]);
        return solution;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int users = inputs.scaled(50_000);
        int items = inputs.scaled(10_000);
        return () -> {
            JavaPairRDD<Integer, Tuple2<Integer, Double>> ratings = Generated.pairs(
                    sc,
                    17,
                    inputs.scaled(1_000_000),
                    bits -> new Tuple2<>(
                            (int) Seeded.below(bits, users),
                            new Tuple2<>((int) Seeded.below(bits << 32, items), 1.0 + (double) (bits & 3))));
            JavaPairRDD<Integer, Tuple2<Integer, Double>> byUser =
                    ratings.partitionBy(PARTITIONER).cache();
            JavaPairRDD<Integer, Tuple2<Integer, Double>> byItem = ratings.mapToPair(rating -> new Tuple2<>(
                            rating._2()._1(),
                            new Tuple2<>(rating._1(), rating._2()._2())))
                    .partitionBy(PARTITIONER)
                    .cache();
            JavaPairRDD<Integer, double[]> itemFactors = sc.parallelize(
                            IntStream.range(0, items).boxed().toList())
                    .mapToPair(item -> new Tuple2<>(
                            item,
                            IntStream.range(0, RANK)
                                    .mapToDouble(i -> Seeded.fraction(Seeded.mix(item, i)))
                                    .toArray()));
            for (int round = 0; round < ROUNDS; round++) {
                itemFactors = otherSide(byUser, otherSide(byItem, itemFactors));
            }
            double squares = itemFactors
                    .values()
                    .mapToDouble(
                            factors -> Arrays.stream(factors).map(x -> x * x).sum())
                    .sum();
            byUser.unpersist();
            byItem.unpersist();
            return Answer.of(0, squares);
        };
    }
}
