package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.HashSet;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Drops the repeats among long lines, of which about half are repeats. */
final class Distinct implements Workload.WithFloor {
    private static final int COUNT = 3_000_000;
    private static final int BUCKETS = 127;

    private static Generated.Maker<String> lines(int count) {
        return bits -> {
            long event = Seeded.mix(Seeded.below(bits, 1 + count * 3 / 5));
            return "2024-03-01 host-" + (event & 255) + " GET /api/v2/orders/" + (event >>> 24)
                    + " 200 Mozilla/5.0 (X11; Linux x86_64)";
        };
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        int count = inputs.scaled(COUNT);
        return () -> Answer.of(Generated.records(sc, 37, count, lines(count))
                .distinct()
                .map(line -> Seeded.mix(line.hashCode()))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        int count = inputs.scaled(COUNT);
        return () -> {
            var all = new Exchange<>(37, count, lines(count), BUCKETS, String::hashCode);
            return Answer.of(TwoThreads.sum(
                    BUCKETS,
                    bucket -> new HashSet<>(all.bucket(bucket))
                            .stream()
                                    .mapToLong(line -> Seeded.mix(line.hashCode()))
                                    .sum()));
        };
    }
}
