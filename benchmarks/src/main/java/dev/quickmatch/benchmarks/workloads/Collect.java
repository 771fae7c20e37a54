package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Brings many objects to the driver. */
final class Collect implements Workload {

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        return () -> {
            long checksum = 0;
            for (Order order : Generated.records(sc, 14, inputs.scaled(3_000_000), Order::new)
                    .collect()) {
                checksum = 31 * checksum + order.checksum();
            }
            return Answer.of(checksum);
        };
    }
}
