package differential.cases;

import differential.Canonical;
import differential.Outcome;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.util.StatCounter;

/** Statistics and histograms. */
final class StatisticsCases extends Cases {

    StatisticsCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("statistics", () -> statistics(doubles(3, 1.0, 2.5, -4.0, 8.0, 8.0)));
        check("statistics of one value", () -> statistics(doubles(2, 3.0)));
        check("statistics of no records", () -> statistics(doubles(2)));
        check("statistics of no partitions", () -> all(nowhere().sum(), Outcome.of(nowhere()::mean)));
        check("statistics with NaN", () -> statistics(doubles(1, 1.0, Double.NaN, 2.0)));
        check("statistics with infinity", () -> statistics(doubles(1, 1.0, Double.POSITIVE_INFINITY)));
        check(
                "statistics far from zero",
                () -> Math.round(doubles(2, 1e9 + 1, 1e9 + 2, 1e9 + 3, 1e9 + 6).variance() * 1000));
        check(
                "doubles min and max",
                () -> all(
                        doubles(2, 0.0, -0.0).min(),
                        doubles(2, -0.0, 0.0).max(),
                        doubles(1, 1.0, Double.NaN).min(),
                        doubles(1, Double.NaN, 1.0).max()));
        check("doubles min of nothing", () -> doubles(2).min());
        check("doubles max of nothing", () -> doubles(2).max());
        check("stats", () -> describe(doubles(2, 1.0, 2.0, 6.0).stats()));
        check("stats of no records", () -> describe(doubles(2).stats()));
        check("stats with NaN", () -> describe(doubles(1, 1.0, Double.NaN, 2.0).stats()));
        check(
                "StatCounter merge",
                () -> describe(new StatCounter()
                        .merge(1)
                        .merge(new StatCounter().merge(2).merge(6))
                        .merge(new StatCounter())));
        check("StatCounter merged with itself", () -> {
            StatCounter counter = new StatCounter().merge(1).merge(3);
            StatCounter copy = counter.copy();
            return all(describe(counter.merge(counter)), copy.count());
        });

        check("histogram", () -> upTo(10).histogram(3));
        check("histogram of one bucket", () -> upTo(4).histogram(1));
        check(
                "histogram of tenths",
                () -> doubles(2, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8).histogram(7));
        check("histogram of one value", () -> doubles(2, 5.0, 5.0).histogram(4));
        check("histogram of 0 buckets", () -> upTo(4).histogram(0));
        check("histogram of -1 buckets", () -> upTo(4).histogram(-1));
        check("histogram of no records", () -> doubles(2).histogram(2));
        check("histogram of no partitions", () -> nowhere().histogram(2));
        check("histogram with NaN", () -> doubles(1, 1.0, Double.NaN, 2.0).histogram(2));
        check(
                "histogram with infinity",
                () -> doubles(1, 1.0, Double.POSITIVE_INFINITY).histogram(2));
        check("histogram edges", () -> upTo(10).histogram(new double[] {2, 4, 5, 9}));
        check("histogram edges ignore NaN", () -> doubles(1, Double.NaN, 1.0).histogram(new double[] {0, 2}));
        check(
                "histogram infinite edges",
                () -> doubles(1, Double.NEGATIVE_INFINITY, -0.0, 0.0, Double.POSITIVE_INFINITY, Double.NaN)
                        .histogram(new double[] {Double.NEGATIVE_INFINITY, 0, Double.POSITIVE_INFINITY}));
        check("histogram repeated edges", () -> upTo(4).histogram(new double[] {1, 2, 2, 4}));
        check("histogram one edge", () -> upTo(4).histogram(new double[] {1}));
        check(
                "histogram edges of nothing",
                () -> all(doubles(2).histogram(new double[] {1, 2}), nowhere().histogram(new double[] {1, 2})));
        check("histogram even edges", () -> upTo(10).histogram(new Double[] {2.0, 5.0, 8.0}, true));
        check("histogram uneven edges", () -> upTo(10).histogram(new Double[] {1.0, 2.0, 9.0}, false));
        check("histogram uneven edges called even", () -> upTo(10).histogram(new Double[] {1.0, 2.0, 9.0}, true));
    }

    private JavaDoubleRDD upTo(int count) {
        return numbers(count, 3).mapToDouble(n -> n);
    }

    private JavaDoubleRDD nowhere() {
        return none().mapToDouble(n -> n);
    }

    private static List<Canonical> statistics(JavaDoubleRDD rdd) {
        return roundedAll(
                rdd.sum(),
                rdd.mean(),
                rdd.variance(),
                rdd.popVariance(),
                rdd.sampleVariance(),
                rdd.stdev(),
                rdd.popStdev(),
                rdd.sampleStdev());
    }

    private static List<Object> describe(StatCounter stats) {
        return all(
                stats.count(),
                stats.toString(),
                roundedAll(
                        stats.sum(),
                        stats.mean(),
                        stats.min(),
                        stats.max(),
                        stats.variance(),
                        stats.popVariance(),
                        stats.sampleVariance(),
                        stats.stdev(),
                        stats.popStdev(),
                        stats.sampleStdev()));
    }

    private static List<Canonical> roundedAll(double... values) {
        return DoubleStream.of(values).mapToObj(Canonical::rounded).toList();
    }
}
