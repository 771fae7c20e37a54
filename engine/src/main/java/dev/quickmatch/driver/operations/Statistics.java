package dev.quickmatch.driver.operations;

import java.util.Arrays;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/** Sums, summaries and histograms of an RDD of doubles. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Statistics {
    private Statistics() {}

    public static double sum(RddHandle numbers) {
        Function2<@Nullable Object, @Nullable Object, Double> add = (a, b) -> (Double) a + (Double) b;
        return (Double) Actions.aggregate(numbers, 0.0, add, add);
    }

    @SuppressWarnings("unchecked") // Every partial result is a copy of the empty one.
    public static <S extends NumberSummary<S>> S summary(RddHandle numbers, S empty) {
        return (S) Actions.aggregate(
                numbers,
                empty,
                (summary, number) -> ((S) summary).merge((Double) number),
                (summary, other) -> ((S) summary).merge((S) other));
    }

    /** The edges of equally wide buckets from the least number to the greatest; one bucket if those are equal. */
    public static double[] evenEdges(NumberSummary<?> numbers, int buckets) {
        if (buckets < 1) {
            throw new IllegalArgumentException("A histogram needs at least one bucket, but was given " + buckets);
        }
        double min = numbers.min();
        double max = numbers.max();
        if (!Double.isFinite(min) || !Double.isFinite(max)) {
            throw new UnsupportedOperationException(
                    "The buckets cannot be chosen for no numbers, for NaN or for an infinity. Give their edges.");
        }
        double[] edges = new double[min == max ? 2 : buckets + 1];
        Arrays.setAll(edges, i -> i == edges.length - 1 ? max : min + i * (max - min) / buckets);
        return edges;
    }

    /**
     * A bucket includes its lower edge, and the last one its upper edge too. NaN and numbers outside the edges are not
     * counted. If the edges are {@code even}, only the outer two are read.
     */
    public static long[] histogram(RddHandle numbers, double[] edges, boolean even) {
        if (edges.length < 2) {
            throw new IllegalArgumentException("A histogram needs at least two edges, but was given " + edges.length);
        }
        return (long[]) Actions.aggregate(
                numbers,
                new long[edges.length - 1],
                (counts, number) -> {
                    int bucket = even ? evenBucket(edges, (Double) number) : bucket(edges, (Double) number);
                    if (bucket >= 0) {
                        ((long[]) counts)[bucket]++;
                    }
                    return counts;
                },
                (counts, more) -> {
                    Arrays.setAll((long[]) counts, i -> ((long[]) counts)[i] + ((long[]) more)[i]);
                    return counts;
                });
    }

    private static int bucket(double[] edges, double number) {
        int found = Arrays.binarySearch(edges, number);
        if (found >= 0) {
            return Math.min(found, edges.length - 2);
        }
        return -found - 1 == edges.length ? -1 : -found - 2;
    }

    private static int evenBucket(double[] edges, double number) {
        int buckets = edges.length - 1;
        if (!(number >= edges[0] && number <= edges[buckets])) {
            return -1;
        }
        return Math.min(buckets - 1, (int) ((number - edges[0]) / (edges[buckets] - edges[0]) * buckets));
    }
}
