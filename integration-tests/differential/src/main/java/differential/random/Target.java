package differential.random;

import differential.Layout;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.Optional;

/** The last argument of a shuffle: nothing, a partition count, or a partitioner. */
record Target(Integer count, Partitioner partitioner) {
    static Target random(Program program) {
        return switch (program.below(4)) {
            case 0 -> new Target(program.partitionCount(), null);
            case 1 -> new Target(null, program.partitioner());
            default -> new Target(null, null);
        };
    }

    /** Calls the overload that takes this argument. */
    <R> R call(Supplier<R> plain, IntFunction<R> counted, Function<Partitioner, R> partitioned) {
        if (count != null) {
            return counted.apply(count);
        }
        return partitioner != null ? partitioned.apply(partitioner) : plain.get();
    }

    static String describe(Partitioner partitioner) {
        return partitioner.numPartitions() + " " + Layout.kindOf(Optional.of(partitioner));
    }

    @Override
    public String toString() {
        return call(() -> "default", String::valueOf, Target::describe);
    }
}
