package dev.quickmatch.examples;

import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Explains a matrix of ratings by a few factors for each user and each film. With one side's factors fixed, those of the
 * other side are independent least-squares problems, which tasks solve in parallel.
 */
public final class AlternatingLeastSquares {
    private static final int USERS = 300;
    private static final int FILMS = 200;
    private static final int FACTORS = 4;
    private static final double NOISE = 0.1;
    private static final double REGULARISATION = 0.01;

    private AlternatingLeastSquares() {}

    public static void main(String[] args) {
        if (args.length > 1 || (args.length == 1 && !args[0].matches("\\d{1,6}"))) {
            System.err.println("Usage: AlternatingLeastSquares [ITERATIONS]");
            System.exit(1);
        }
        int iterations = args.length == 1 ? Integer.parseInt(args[0]) : 4;
        Random random = new Random(1);
        double[][] matrix = sampleRatings(random);

        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            // Every job needs the ratings. As a broadcast they reach each executor once, and not with every job.
            Broadcast<double[][]> ratings = sc.broadcast(matrix);

            double[][] films = randomFactors(FILMS, random);
            for (int i = 1; i <= iterations; i++) {
                double[][] fixedFilms = films;
                double[][] users = sc.parallelize(
                                IntStream.range(0, USERS).boxed().toList())
                        .map(user -> fit(fixedFilms, ratings.value()[user]))
                        .collect()
                        .toArray(double[][]::new);
                films = sc.parallelize(IntStream.range(0, FILMS).boxed().toList())
                        .map(film -> fit(users, column(ratings.value(), film)))
                        .collect()
                        .toArray(double[][]::new);
                System.out.printf(Locale.ROOT, "Iteration %d: error %.4f%n", i, error(matrix, users, films));
            }
        }
    }

    /** The factors that best give these ratings, one with each of the others: the x of (AᵀA + λI) x = Aᵀb. */
    private static double[] fit(double[][] others, double[] ratings) {
        double[][] equations = new double[FACTORS][FACTORS + 1];
        for (int i = 0; i < FACTORS; i++) {
            double[] factor = column(others, i);
            for (int j = 0; j < FACTORS; j++) {
                equations[i][j] = dot(factor, column(others, j)) + (i == j ? REGULARISATION : 0);
            }
            equations[i][FACTORS] = dot(factor, ratings);
        }
        // Gauss-Jordan elimination. The matrix is positive definite, so no pivot is zero.
        for (int pivot = 0; pivot < FACTORS; pivot++) {
            for (int row = 0; row < FACTORS; row++) {
                double share = row == pivot ? 0 : equations[row][pivot] / equations[pivot][pivot];
                for (int j = 0; j <= FACTORS; j++) {
                    equations[row][j] -= share * equations[pivot][j];
                }
            }
        }
        return IntStream.range(0, FACTORS)
                .mapToDouble(i -> equations[i][FACTORS] / equations[i][i])
                .toArray();
    }

    /** The root of the mean squared error. It cannot fall much below the noise. */
    private static double error(double[][] ratings, double[][] users, double[][] films) {
        double sum = 0;
        for (int user = 0; user < USERS; user++) {
            for (int film = 0; film < FILMS; film++) {
                sum += Math.pow(dot(users[user], films[film]) - ratings[user][film], 2);
            }
        }
        return Math.sqrt(sum / USERS / FILMS);
    }

    private static double[][] sampleRatings(Random random) {
        double[][] users = randomFactors(USERS, random);
        double[][] films = randomFactors(FILMS, random);
        double[][] ratings = new double[USERS][FILMS];
        for (int user = 0; user < USERS; user++) {
            for (int film = 0; film < FILMS; film++) {
                ratings[user][film] = dot(users[user], films[film]) + NOISE * random.nextGaussian();
            }
        }
        return ratings;
    }

    private static double[][] randomFactors(int rows, Random random) {
        return IntStream.range(0, rows)
                .mapToObj(row -> random.doubles(FACTORS, -1, 1).toArray())
                .toArray(double[][]::new);
    }

    private static double[] column(double[][] matrix, int index) {
        return IntStream.range(0, matrix.length)
                .mapToDouble(row -> matrix[row][index])
                .toArray();
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
