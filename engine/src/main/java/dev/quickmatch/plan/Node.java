package dev.quickmatch.plan;

import dev.quickmatch.base.Lazy;
import dev.quickmatch.io.RecordSource;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One RDD in a lineage. Its records never change, though a checkpoint changes where they come from. Safe for any
 * thread.
 */
public final class Node {
    /** How the partitions are made. */
    sealed interface Recipe {
        Op op();

        /** The nodes that it reads, in the same task or through a shuffle. */
        List<Node> inputs();

        /** What comes with the task of each partition, if anything does. */
        default List<Input> taskInputs() {
            return List.of();
        }
    }

    /** Records from outside, or, without inputs, records that only a cache can give. */
    record Source(Op op, Lazy<List<Input>> parts) implements Recipe {
        @Override
        public List<Node> inputs() {
            return List.of();
        }

        @Override
        public List<Input> taskInputs() {
            return parts.get();
        }
    }

    /** Computed from partitions of its inputs, in the same task. */
    record Narrow(Op op, List<Node> inputs) implements Recipe {}

    /**
     * As {@link Narrow}, partition by partition, with an op that is made when a job first needs it. That may run a job.
     */
    record Deferred(Lazy<Op> maker, Node input) implements Recipe {
        @Override
        public Op op() {
            return maker.get();
        }

        @Override
        public List<Node> inputs() {
            return List.of(input);
        }
    }

    /** What the program has said of an RDD that it computes itself. */
    public record Layout(Op.Compute op, List<Node> inputs, List<Input> parts) {}

    /**
     * Computed by the program's own code, which is asked for the layout when it is first needed. So its inputs may be
     * younger than it is.
     */
    record Custom(Lazy<Layout> layout, Runnable forgetInputs) implements Recipe {
        @Override
        public Op op() {
            return layout.get().op();
        }

        @Override
        public List<Node> inputs() {
            return layout.get().inputs();
        }

        @Override
        public List<Input> taskInputs() {
            return layout.get().parts();
        }
    }

    /** Its input's pairs, placed by a partitioner. A stage ends here. */
    static final class Shuffle implements Recipe {
        final Node input;
        final Output.WriteShuffle write;
        final String callSite;

        /** The map stage as it ran in a job that succeeded, so that a recomputation runs the same functions. */
        volatile @Nullable Stage succeededStage;

        Shuffle(Node input, Output.WriteShuffle write, String callSite) {
            this.input = input;
            this.write = write;
            this.callSite = callSite;
        }

        @Override
        public Op op() {
            return new Op.ReadShuffle(write.shuffle());
        }

        @Override
        public List<Node> inputs() {
            return List.of(input);
        }
    }

    /**
     * The number of partitions. Descendants that have as many share this object, so that asking costs the same at any
     * depth.
     */
    final Lazy<Integer> partitions;

    private final int id;
    private final String callSite;
    private final Supplier<@Nullable KeyPartitioner> partitioner;
    private final RddAttributes attributes = new RddAttributes();
    private volatile Recipe recipe;

    /** The API's object for this RDD, if it has one. */
    public volatile @Nullable Object wrapper;

    Node(int id, String callSite, Recipe recipe, Lazy<Integer> partitions, @Nullable KeyPartitioner partitioner) {
        this(id, callSite, recipe, () -> partitioner, partitions);
    }

    Node(
            int id,
            String callSite,
            Recipe recipe,
            Supplier<@Nullable KeyPartitioner> partitioner,
            Lazy<Integer> partitions) {
        this.id = id;
        this.callSite = callSite;
        this.recipe = recipe;
        this.partitions = partitions;
        this.partitioner = partitioner;
    }

    public int id() {
        return id;
    }

    /** The user's line that made it, such as {@code map at Report.java:41}. */
    public String callSite() {
        return callSite;
    }

    /** How its keys are known to be placed. */
    public @Nullable KeyPartitioner partitioner() {
        return partitioner.get();
    }

    /** May list input files, and throw if they are missing. */
    public int partitions() {
        return partitions.get();
    }

    public RddAttributes attributes() {
        return attributes;
    }

    /** From now on the RDD is read from these inputs, one for each partition, and lets go of its ancestors. */
    public void restoreFrom(RecordSource checkpoint, List<Input> parts) {
        truncate(new Source(new Op.Read(checkpoint), Lazy.of(parts)));
    }

    /** From now on the RDD exists only in the executors' caches, and lets go of its ancestors. */
    public void forgetLineage() {
        truncate(new Source(new Op.Truncated(), Lazy.of(List.of())));
    }

    private void truncate(Source source) {
        Recipe old = recipe;
        recipe = source;
        if (old instanceof Custom custom) {
            custom.forgetInputs().run();
        }
    }

    Recipe recipe() {
        return recipe;
    }

    @Override
    public String toString() {
        return (attributes.name == null ? "" : attributes.name + " ") + attributes.kind + "[" + id + "] at " + callSite;
    }
}
