package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Iterators;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.Pairs;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Operations on whole partitions, and on the places of records in them. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Partitions {
    private Partitions() {}

    public static RddHandle coalesce(RddHandle rdd, int partitions, boolean shuffle) {
        if (partitions <= 0) {
            throw new IllegalArgumentException("The number of partitions must be positive, but is " + partitions);
        }
        if (!shuffle) {
            return rdd.coalesce(partitions);
        }
        Op roundRobin = new Op.MapPartitions((index, records) -> {
            // Each partition starts elsewhere, so that small ones do not all fill the first reducers.
            int[] turn = {new SplittableRandom(index).nextInt(partitions)};
            return Iterators.map(records, record -> {
                turn[0] = turn[0] + 1 == partitions ? 0 : turn[0] + 1;
                return new Tuple2<>(turn[0], record);
            });
        });
        return rdd.thenByPosition(() -> roundRobin, false)
                .partitionBy(new KeyHashPartitioner(partitions))
                .then(new Op.MapRecords(pair -> Pairs.of(pair)._2()), false);
    }

    /** The first job that needs the result runs another before it, to count the partitions' records. */
    public static RddHandle zipWithIndex(RddHandle rdd) {
        return rdd.thenByPosition(
                () -> {
                    int partitions = rdd.partitions();
                    long[] sizes = partitions <= 1 ? new long[0] : Actions.countEach(rdd, partitions - 1);
                    long[] starts = new long[partitions];
                    Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + sizes[i - 1]);
                    return new Op.MapPartitions((index, records) -> numbered(records, starts[index], 1));
                },
                false);
    }

    public static RddHandle zipWithUniqueId(RddHandle rdd) {
        return rdd.thenByPosition(
                () -> {
                    int partitions = rdd.partitions();
                    return new Op.MapPartitions((index, records) -> numbered(records, index, partitions));
                },
                false);
    }

    private static Iterator<?> numbered(Iterator<@Nullable Object> records, long first, long step) {
        long[] next = {first};
        return Iterators.map(records, record -> {
            long number = next[0];
            next[0] += step;
            return new Tuple2<>(record, number);
        });
    }

    /** Starts a process for each partition, gives it a line for each record, and returns the lines that it prints. */
    public static RddHandle pipe(
            RddHandle rdd,
            List<String> command,
            Map<String, String> environment,
            boolean ownFolder,
            int bufferBytes,
            String charset) {
        return rdd.then(
                new Op.MapPartitions(new Pipe(command, environment, ownFolder, bufferBytes, charset, rdd.baseId())),
                false);
    }

    /** Turns each partition into one list. */
    public static RddHandle glom(RddHandle rdd) {
        return rdd.then(
                new Op.MapPartitions(
                        (index, records) -> List.of(Iterators.toList(records)).iterator()),
                false);
    }

    public static RddHandle zip(RddHandle left, RddHandle right) {
        return left.zipPartitions(
                new Op.ZipPartitions((index, sides) -> new Zipped(index, sides.get(0), sides.get(1))), false, right);
    }

    private static final class Zipped implements Iterator<Object> {
        private final int partition;
        private final Iterator<?> left;
        private final Iterator<?> right;
        private long count;

        Zipped(int partition, Iterator<?> left, Iterator<?> right) {
            this.partition = partition;
            this.left = left;
            this.right = right;
        }

        @Override
        public boolean hasNext() {
            boolean more = left.hasNext();
            if (more != right.hasNext()) {
                throw Failures.raise("zip needs equally many records on both sides, but in partition " + partition
                        + " the " + (more ? "right" : "left") + " side is shorter: it ends after " + count
                        + ". Give both sides keys with zipWithIndex, and join them.");
            }
            return more;
        }

        @Override
        public Object next() {
            count++;
            return new Tuple2<>(left.next(), right.next());
        }
    }
}
