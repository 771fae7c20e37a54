package dev.quickmatch.plan;

import dev.quickmatch.codec.closure.Stateless;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.shuffle.KeyOrder;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.DoubleFunction;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.PairFlatMapFunction;
import org.apache.spark.api.java.function.PairFunction;
import org.jspecify.annotations.Nullable;

/** How one node makes a partition from its inputs. It does not refer to them, so a plan serialises flat. */
public sealed interface Op extends Serializable {

    /** The partitions of one input that one of its own is made from. A {@link Union} answers in its own way. */
    default int[] partitionsOf(int input, int partition) {
        return new int[] {partition};
    }

    /** Works record by record, so that a run of them fuses into one loop. */
    sealed interface PerRecord extends Op {
        Object function();
    }

    record MapRecords(Function<@Nullable Object, ?> function) implements PerRecord {}

    record MapToPair(PairFunction<@Nullable Object, ?, ?> function) implements PerRecord {}

    record MapToDouble(DoubleFunction<@Nullable Object> function) implements PerRecord {}

    record MapValues(Function<@Nullable Object, ?> function) implements PerRecord {}

    record Filter(Function<@Nullable Object, Boolean> function) implements PerRecord {}

    record FlatMap(FlatMapFunction<@Nullable Object, ?> function) implements PerRecord {}

    record FlatMapToPair(PairFlatMapFunction<@Nullable Object, ?, ?> function) implements PerRecord {}

    record FlatMapValues(FlatMapFunction<@Nullable Object, ?> function) implements PerRecord {}

    /** Calls the function with a partition's index and its records, which it pulls as it needs them. */
    record MapPartitions(Function2<Integer, Iterator<@Nullable Object>, ? extends Iterator<?>> function)
            implements Op {}

    /** Calls the function with a partition's index, and the records of that partition of each input. */
    record ZipPartitions(Function2<Integer, List<Iterator<@Nullable Object>>, ? extends Iterator<?>> function)
            implements Op {}

    /**
     * Calls the program's own function with the {@link Input.Custom} that comes with the task. The function opens the
     * partitions of its inputs itself, when it needs them.
     */
    final class Compute implements Op {
        private static final long serialVersionUID = 1L;
        private static final int[] NONE = {};

        private final Function<Object, ? extends Iterator<?>> function;

        /** For each partition, those that it may read, by input. Only the driver needs them. */
        private final transient List<Map<Integer, int[]>> reads;

        public Compute(Function<Object, ? extends Iterator<?>> function, List<Map<Integer, int[]>> reads) {
            this.function = function;
            this.reads = reads;
        }

        public Function<Object, ? extends Iterator<?>> function() {
            return function;
        }

        @Override
        public int[] partitionsOf(int input, int partition) {
            return reads.get(partition).getOrDefault(input, NONE);
        }
    }

    /** Each partition is a group of the input's, concatenated. No group is empty. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Gather(int[][] groups) implements Op, Stateless {
        @Override
        public int[] partitionsOf(int input, int partition) {
            return groups[partition];
        }
    }

    /** A partition for each pair of the two inputs' partitions, with each pair of their records. */
    record Product(int rightPartitions) implements Op {
        @Override
        public int[] partitionsOf(int input, int partition) {
            return new int[] {input == 0 ? partition / rightPartitions : partition % rightPartitions};
        }
    }

    /** Stands for the lineage that a local checkpoint has dropped. A task that gets this far fails. */
    record Truncated() implements Op {}

    /** Decodes the {@link Input.Slice} that comes with the task. */
    record ReadSlice() implements Op {}

    /** Reads the {@link Input.Stored} that comes with the task. */
    record Read(RecordSource source) implements Op {}

    record ReadShuffle(int shuffle) implements Op {}

    /**
     * The partitions of the inputs, one input after another.
     *
     * @param starts the first partition of each input, strictly rising
     */
    record Union(List<Integer> starts) implements Op, Stateless {
        public int inputOf(int partition) {
            int found = Collections.binarySearch(starts, partition);
            return found >= 0 ? found : -found - 2;
        }
    }

    /** The same partition of each input, concatenated. The inputs are partitioned alike. */
    record AlignedUnion() implements Op {}

    /**
     * One combined value for each key of the partition.
     *
     * @param create makes a key's first combined value; null if the value itself is that
     */
    record Combine(
            @Nullable Function<@Nullable Object, ?> create,
            Function2<@Nullable Object, @Nullable Object, ?> mergeValue,
            Function2<@Nullable Object, @Nullable Object, ?> mergeCombined)
            implements Op {

        /** The same aggregation, for input that is combined in part already. */
        public Combine ofCombined() {
            return new Combine(null, mergeCombined, mergeCombined);
        }
    }

    /** All values for each key of the partition, from one to four inputs that are partitioned alike. */
    record Group() implements Op {}

    /** The inner join of two inputs that are partitioned alike. */
    record Join() implements Op {}

    /** Sorts a partition of a shuffle, which must be its input, without decoding it first. */
    record Sort(KeyOrder order) implements Op {}
}
