package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Broadcasts a large map, and looks records up in it. */
final class Lookup implements Workload {

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int size = inputs.scaled(1_000_000);
        Map<Long, String> names = new HashMap<>();
        for (long id = 0; id < size; id++) {
            names.put(id, "customer-" + Seeded.below(Seeded.mix(id), size));
        }
        return () -> {
            Broadcast<Map<Long, String>> shared = sc.broadcast(names);
            long checksum = Generated.records(sc, 13, inputs.scaled(2_000_000), bits -> Seeded.below(bits, size))
                    .map(id ->
                            Seeded.mix(id, shared.value().getOrDefault(id, "").length()))
                    .reduce(Long::sum);
            shared.destroy();
            return Answer.of(checksum);
        };
    }
}
