package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;

/** One job of many tiny tasks: the cost of scheduling one. */
final class Tasks implements Workload.WithFloor {
    private static List<Long> records(Inputs inputs) {
        return LongStream.range(0, inputs.scaled(10_000)).boxed().toList();
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        List<Long> records = records(inputs);
        return () -> Answer.of(sc.parallelize(records, records.size())
                .map(record -> Seeded.mix(record))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        List<Long> records = records(inputs);
        return () -> Answer.of(TwoThreads.sum(records.size(), i -> Seeded.mix(records.get(i))));
    }
}
