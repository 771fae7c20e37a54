package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Buckets;
import dev.quickmatch.benchmarks.floor.LongTable;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.LongPairs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Sums values by key, where most keys are rare and combining before the shuffle saves little. */
final class Reduce implements Workload.WithFloor {
    private static LongPairs pairs(Inputs inputs) {
        return new LongPairs(1, inputs.scaled(16_000_000), inputs.scaled(4_000_000));
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Answer.of(pairs(inputs)
                .in(sc)
                .reduceByKey(Long::sum, LongPairs.PARTITIONS)
                .map(sum -> Seeded.mix(sum._1(), sum._2()))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            List<Buckets> shuffle = Buckets.of(pairs(inputs));
            return Answer.of(TwoThreads.sum(Buckets.COUNT, bucket -> {
                LongTable sums = new LongTable();
                Buckets.forEach(shuffle, bucket, (key, value) -> sums.merge(key, value, Long::sum));
                long[] checksum = {0};
                sums.forEach((key, sum) -> checksum[0] += Seeded.mix(key, sum));
                return checksum[0];
            }));
        };
    }
}
