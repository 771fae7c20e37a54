package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Gathers each key's statistics in a mutable object. */
final class Aggregate implements Workload {

    private static final class Summary implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int[] histogram = new int[8];
        private long sum;
        private long least = Long.MAX_VALUE;
        private long most = Long.MIN_VALUE;

        Summary add(long value) {
            histogram[(int) (value >>> 7)]++;
            sum += value;
            least = Math.min(least, value);
            most = Math.max(most, value);
            return this;
        }

        Summary merge(Summary other) {
            Arrays.setAll(histogram, i -> histogram[i] + other.histogram[i]);
            sum += other.sum;
            least = Math.min(least, other.least);
            most = Math.max(most, other.most);
            return this;
        }

        long checksum() {
            return Seeded.mix(sum + Arrays.hashCode(histogram), 1024 * least + most);
        }
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int keys = inputs.scaled(200_000);
        return () -> Answer.of(Generated.pairs(
                        sc,
                        8,
                        inputs.scaled(8_000_000),
                        bits -> new Tuple2<>((int) Seeded.below(bits, keys), bits & 1023))
                .aggregateByKey(new Summary(), Summary::add, Summary::merge)
                .map(summary -> Seeded.mix(summary._1(), summary._2().checksum()))
                .reduce(Long::sum));
    }
}
