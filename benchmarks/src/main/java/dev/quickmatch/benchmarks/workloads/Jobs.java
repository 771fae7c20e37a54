package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Many tiny jobs in a row: the time from an action to its result. */
final class Jobs implements Workload.WithFloor {
    private static final List<Long> RECORDS = List.of(1L, 2L, 3L, 4L);

    private static Answer inARow(Inputs inputs, LongUnaryOperator job) {
        long result = 0;
        for (int left = inputs.scaled(300); left > 0; left--) {
            result = job.applyAsLong(result);
        }
        return Answer.of(result);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        JavaRDD<Long> records = sc.parallelize(RECORDS, RECORDS.size()).cache();
        records.count();
        return () -> inARow(
                inputs, last -> records.map(record -> Seeded.mix(last, record)).reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> inARow(inputs, last -> TwoThreads.sum(RECORDS.size(), i -> Seeded.mix(last, RECORDS.get(i))));
    }
}
