package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** A {@code groupByKey} of generated pairs, and a checksum of each group. */
abstract class Grouping<V> implements Workload.WithFloor, Serializable {
    private static final long serialVersionUID = 1L;
    private static final int BUCKETS = 127;

    private final int seed;
    private final int count;

    Grouping(int seed, int count) {
        this.seed = seed;
        this.count = count;
    }

    /** A pair of an input with so many. */
    abstract Tuple2<String, V> pair(long bits, int pairs);

    /** It must not depend on the order of the values. */
    abstract long checksum(Iterable<V> values);

    @Override
    public final Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        int pairs = inputs.scaled(count);
        return () -> Answer.of(Generated.pairs(sc, seed, pairs, bits -> pair(bits, pairs))
                .groupByKey()
                .map(group -> Seeded.mix(group._1().hashCode(), checksum(group._2())))
                .reduce(Long::sum));
    }

    @Override
    public final Supplier<Answer> floor(Inputs inputs) {
        int pairs = inputs.scaled(count);
        return () -> {
            var all = new Exchange<>(
                    seed,
                    pairs,
                    bits -> pair(bits, pairs),
                    BUCKETS,
                    pair -> pair._1().hashCode());
            return Answer.of(TwoThreads.sum(
                    BUCKETS,
                    bucket -> Exchange.grouped(all.bucket(bucket)).entrySet().stream()
                            .mapToLong(group -> Seeded.mix(group.getKey().hashCode(), checksum(group.getValue())))
                            .sum()));
        };
    }
}
