package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Groups through a shuffle of 400 by 400 partitions, so that each block holds a few records. */
final class Wide implements Workload {

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int keys = inputs.scaled(500_000);
        int partitions = (int) Math.ceil(400 * Math.sqrt(inputs.scale()));
        return () -> Answer.of(Generated.pairs(
                        sc,
                        11,
                        inputs.scaled(3_000_000),
                        partitions,
                        bits -> new Tuple2<>("k" + Seeded.below(bits, keys), (int) (bits & 1023)))
                .groupByKey(partitions)
                .map(group -> {
                    long sum = 0;
                    for (int value : group._2()) {
                        sum += value;
                    }
                    return Seeded.mix(group._1().hashCode(), sum);
                })
                .reduce(Long::sum));
    }
}
