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

/** Joins two sets of pairs. On either side a key may be absent or repeated. */
final class Join implements Workload.WithFloor {
    private static LongPairs left(Inputs inputs) {
        return new LongPairs(2, inputs.scaled(6_000_000), inputs.scaled(3_000_000));
    }

    private static LongPairs right(Inputs inputs) {
        return new LongPairs(3, inputs.scaled(3_000_000), inputs.scaled(3_000_000));
    }

    private static long checksum(long key, long left, long right) {
        return Seeded.mix(Seeded.mix(key, left) + right);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Answer.of(left(inputs)
                .in(sc)
                .join(right(inputs).in(sc), LongPairs.PARTITIONS)
                .map(row -> checksum(row._1(), row._2()._1(), row._2()._2()))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            List<Buckets> left = Buckets.of(left(inputs));
            List<Buckets> right = Buckets.of(right(inputs));
            return Answer.of(TwoThreads.sum(Buckets.COUNT, bucket -> joinBucket(left, right, bucket)));
        };
    }

    /** Chains the right side's rows by key, and walks a chain for each row of the left. */
    private static long joinBucket(List<Buckets> left, List<Buckets> right, int bucket) {
        long[] values = new long[Buckets.size(right, bucket)];
        int[] previous = new int[values.length];
        LongTable lastRow = new LongTable();
        int[] rows = {0};
        Buckets.forEach(right, bucket, (key, value) -> {
            int row = rows[0]++;
            values[row] = value;
            previous[row] = (int) lastRow.get(key, -1);
            lastRow.put(key, row);
        });
        long[] checksum = {0};
        Buckets.forEach(left, bucket, (key, value) -> {
            for (int row = (int) lastRow.get(key, -1); row >= 0; row = previous[row]) {
                checksum[0] += checksum(key, value, values[row]);
            }
        });
        return checksum[0];
    }
}
