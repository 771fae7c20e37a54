package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Groups two sets of pairs together, where a few keys have most of the values. */
final class Cogroup implements Workload {

    /** Of a million keys, the first gets over a fifth of the draws. */
    private static long skewed(long bits, double logOfKeys) {
        double fraction = Seeded.fraction(bits);
        return (long) StrictMath.exp(fraction * fraction * logOfKeys);
    }

    private static long checksum(Iterable<Double> amounts, Iterable<String> notes) {
        long sum = 0;
        for (double amount : amounts) {
            sum += (long) amount;
        }
        for (String note : notes) {
            sum += note.hashCode();
        }
        return sum;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        double logOfKeys = Math.log(inputs.scaled(1_000_000) + 1);
        return () -> {
            JavaPairRDD<Long, Double> amounts = Generated.pairs(
                    sc,
                    9,
                    inputs.scaled(5_000_000),
                    bits -> new Tuple2<>(skewed(bits, logOfKeys), (double) (bits & 1023)));
            JavaPairRDD<Long, String> notes = Generated.pairs(
                    sc,
                    10,
                    inputs.scaled(2_000_000),
                    bits -> new Tuple2<>(skewed(bits, logOfKeys), "note " + (bits & 0xFFFF)));
            return Answer.of(amounts.cogroup(notes)
                    .map(group -> Seeded.mix(
                            group._1(), checksum(group._2()._1(), group._2()._2())))
                    .reduce(Long::sum));
        };
    }
}
