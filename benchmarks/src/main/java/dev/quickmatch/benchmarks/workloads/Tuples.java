package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Averages by a key that is a tuple, with sums and counts in tuples too. */
final class Tuples implements Workload {

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int sensors = inputs.scaled(20_000);
        return () -> Answer.of(Generated.pairs(
                        sc,
                        7,
                        inputs.scaled(5_000_000),
                        bits -> new Tuple2<>(
                                new Tuple2<>("sensor-" + Seeded.below(bits, sensors), (int) (bits & 31)),
                                new Tuple2<>(bits >>> 5 & 1023, 1)))
                .reduceByKey((a, b) -> new Tuple2<>(a._1() + b._1(), a._2() + b._2()))
                .mapValues(total -> total._1() / total._2())
                .map(mean -> Seeded.mix(mean._1()._1().hashCode() + mean._1()._2(), mean._2()))
                .reduce(Long::sum));
    }
}
