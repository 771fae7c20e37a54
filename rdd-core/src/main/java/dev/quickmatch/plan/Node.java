package dev.quickmatch.plan;

import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.Partitioner;
import org.jspecify.annotations.Nullable;

/** One dataset in a lineage. Its meaning never changes; what is costly to work out is worked out once, when needed. */
public abstract sealed class Node {
    private final int id;
    private final String callSite;
    private final Op op;
    private final @Nullable Partitioner partitioner;

    private Node(int id, String callSite, Op op, @Nullable Partitioner partitioner) {
        this.id = id;
        this.callSite = callSite;
        this.op = op;
        this.partitioner = partitioner;
    }

    public final int id() {
        return id;
    }

    /** The user's line that made it, such as {@code map at Report.java:41}. */
    public final String callSite() {
        return callSite;
    }

    final Op op() {
        return op;
    }

    /** How its keys are known to be placed. */
    public final @Nullable Partitioner partitioner() {
        return partitioner;
    }

    /** May list input files, and throw if they are missing. */
    public abstract int partitions();

    /** The inputs that are computed in the same task. */
    List<Node> narrowInputs() {
        return List.of();
    }

    /** Records from outside. */
    static final class Source extends Node {
        private @Nullable Supplier<List<Input>> discovery;
        private List<Input> inputs = List.of();

        Source(int id, String callSite, Op op, Supplier<List<Input>> discovery) {
            super(id, callSite, op, null);
            this.discovery = discovery;
        }

        synchronized List<Input> inputs() {
            if (discovery != null) {
                inputs = discovery.get();
                discovery = null;
            }
            return inputs;
        }

        @Override
        public int partitions() {
            return inputs().size();
        }
    }

    /** Computed from partitions of its inputs, in the same task. */
    static final class Narrow extends Node {
        private final List<Node> inputs;

        /** The nearest ancestor that knows the count by itself, so that asking costs the same at any depth. */
        private final Node counted;

        private final int ownCount;

        /** With the partitions of its first input. */
        Narrow(int id, String callSite, Op op, List<Node> inputs, @Nullable Partitioner partitioner) {
            super(id, callSite, op, partitioner);
            this.inputs = List.copyOf(inputs);
            this.counted = inputs.get(0) instanceof Narrow narrow ? narrow.counted : inputs.get(0);
            this.ownCount = -1;
        }

        Narrow(int id, String callSite, Op op, List<Node> inputs, int partitions) {
            super(id, callSite, op, null);
            this.inputs = List.copyOf(inputs);
            this.counted = this;
            this.ownCount = partitions;
        }

        @Override
        List<Node> narrowInputs() {
            return inputs;
        }

        @Override
        public int partitions() {
            return ownCount >= 0 ? ownCount : counted.partitions();
        }
    }

    /** Its input's pairs, placed by a partitioner. A stage ends here. The node's id is the shuffle's. */
    static final class Shuffle extends Node {
        final Node input;
        final Output.WriteShuffle write;

        /** The map stage as it ran in a job that succeeded, so that a recomputation runs the same functions. */
        volatile @Nullable Stage settled;

        Shuffle(int id, String callSite, Node input, Partitioner partitioner, Op.@Nullable Combine combine) {
            super(id, callSite, new Op.ReadShuffle(id), partitioner);
            this.input = input;
            this.write = new Output.WriteShuffle(id, partitioner, combine);
        }

        @Override
        public int partitions() {
            return write.partitioner().numPartitions();
        }
    }
}
