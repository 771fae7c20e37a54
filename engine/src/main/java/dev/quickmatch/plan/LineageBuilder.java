package dev.quickmatch.plan;

import dev.quickmatch.base.Lazy;
import dev.quickmatch.codec.closure.Closures;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.shuffle.Pairs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Makes the nodes of one context, with a shuffle only where one is needed. Safe for any thread. */
public final class LineageBuilder {
    /** An existing partitioner is kept unless an input has this many times its partitions. */
    private static final int OUTGROWN_FACTOR = 10;

    private final AtomicInteger ids = new AtomicInteger();
    private final Consumer<Output.WriteShuffle> onShuffle;

    /** {@code onShuffle} is told of each new shuffle. No job can need it once that object is unreachable. */
    public LineageBuilder(Consumer<Output.WriteShuffle> onShuffle) {
        this.onShuffle = onShuffle;
    }

    /** {@code discovery} runs when the partitions are first needed. */
    public Node source(Op read, Supplier<List<Input>> discovery, String site) {
        Lazy<List<Input>> parts = new Lazy<>(discovery);
        return new Node(
                ids.getAndIncrement(),
                site,
                new Node.Source(read, parts),
                new Lazy<>(() -> parts.get().size()),
                null);
    }

    /** A node that the program computes itself. Nothing is asked of it until it is needed. */
    public Node custom(
            Supplier<Node.Layout> layout,
            Supplier<Integer> partitions,
            Supplier<@Nullable KeyPartitioner> partitioner,
            Runnable forgetInputs,
            String site) {
        return new Node(
                ids.getAndIncrement(),
                site,
                new Node.Custom(new Lazy<>(layout), forgetInputs),
                partitioner,
                new Lazy<>(partitions));
    }

    public Node narrow(Node input, Op op, boolean keepsKeys, String site) {
        return aligned(List.of(input), op, keepsKeys ? input.partitioner() : null, site);
    }

    /** As {@link #narrow}, but the op is made when a job first needs it. */
    public Node deferred(Node input, Supplier<Op> op, boolean keepsKeys, String site) {
        return new Node(
                ids.getAndIncrement(),
                site,
                new Node.Deferred(new Lazy<>(op), input),
                input.partitions,
                keepsKeys ? input.partitioner() : null);
    }

    /** A node with as many partitions as its inputs, which all have equally many. */
    public Node aligned(List<Node> inputs, Op op, @Nullable KeyPartitioner partitioner, String site) {
        checkShippable(op, site);
        return new Node(
                ids.getAndIncrement(), site, new Node.Narrow(op, inputs), inputs.get(0).partitions, partitioner);
    }

    /** A node with partitions of its own, which the op knows how to make from the inputs'. */
    public Node rearranged(List<Node> inputs, Op op, int partitions, String site) {
        return new Node(ids.getAndIncrement(), site, new Node.Narrow(op, inputs), Lazy.of(partitions), null);
    }

    public Node union(List<Node> all, String site) {
        List<Node> inputs = all.stream().filter(input -> input.partitions() > 0).toList();
        KeyPartitioner shared = inputs.isEmpty() ? null : inputs.get(0).partitioner();
        if (shared != null && inputs.stream().allMatch(input -> isPlacedBy(input, shared))) {
            return aligned(inputs, new Op.AlignedUnion(), shared, site);
        }
        return rearranged(
                inputs,
                unionOf(inputs),
                inputs.stream().mapToInt(Node::partitions).reduce(0, Math::addExact),
                site);
    }

    static Op.Union unionOf(List<Node> inputs) {
        List<Integer> starts = new ArrayList<>();
        int partitions = 0;
        for (Node input : inputs) {
            starts.add(partitions);
            partitions += input.partitions();
        }
        return new Op.Union(starts);
    }

    public Node partitionBy(Node pairs, KeyPartitioner partitioner, String site) {
        return isPlacedBy(pairs, partitioner) ? pairs : shuffle(pairs, partitioner, null, site);
    }

    public Node combine(Node pairs, Op.Combine combine, KeyPartitioner partitioner, String site) {
        return isPlacedBy(pairs, partitioner)
                ? narrow(pairs, combine, true, site)
                : narrow(shuffle(pairs, partitioner, combine, site), combine.ofCombined(), true, site);
    }

    /** Applies an op to inputs that are first placed by the partitioner. */
    public Node byKey(List<Node> inputs, Op op, KeyPartitioner partitioner, String site) {
        List<Node> placed = inputs.stream()
                .map(input -> partitionBy(input, partitioner, site))
                .toList();
        return aligned(placed, op, partitioner, site);
    }

    public Node sort(Node pairs, KeyPartitioner partitioner, KeyOrder order, String site) {
        return narrow(shuffle(pairs, partitioner, null, site), new Op.Sort(order), true, site);
    }

    public Node distinct(Node records, int partitions, String site) {
        // Where a partitioner has placed the records, equal ones are together already.
        boolean together = records.partitioner() != null && records.partitions() == partitions;
        Node keyed = narrow(records, new Op.MapRecords(record -> new Tuple2<>(record, null)), together, site);
        Function2<@Nullable Object, @Nullable Object, @Nullable Object> either = (a, b) -> a;
        Op.Combine dedupe = new Op.Combine(null, either, either);
        Node unique = together
                ? narrow(keyed, dedupe, true, site)
                : combine(keyed, dedupe, new KeyHashPartitioner(partitions), site);
        return narrow(unique, new Op.MapRecords(pair -> Pairs.of(pair)._1()), together, site);
    }

    /**
     * The partitioner of a shuffle that names none: the largest that an input has, unless it is far too small.
     *
     * @param parallelism {@code spark.default.parallelism}, if it is set
     */
    public static KeyPartitioner defaultPartitioner(List<Node> inputs, Optional<Integer> parallelism) {
        int most = inputs.stream().mapToInt(Node::partitions).max().orElse(0);
        int wanted = parallelism.orElse(most);
        return inputs.stream()
                .map(Node::partitioner)
                .filter(partitioner -> partitioner != null && partitioner.numPartitions() > 0)
                .max(Comparator.comparingInt(KeyPartitioner::numPartitions))
                .filter(existing ->
                        (long) existing.numPartitions() * OUTGROWN_FACTOR > most || existing.numPartitions() >= wanted)
                .orElseGet(() -> new KeyHashPartitioner(wanted));
    }

    /**
     * Equality is asked both ways, since a partitioner may take itself for equal to a subclass that places keys in its
     * own way.
     */
    private static boolean isPlacedBy(Node pairs, KeyPartitioner partitioner) {
        KeyPartitioner existing = pairs.partitioner();
        return existing != null && existing.equals(partitioner) && partitioner.equals(existing);
    }

    private Node shuffle(Node pairs, KeyPartitioner partitioner, Op.@Nullable Combine combine, String site) {
        if (combine != null) {
            checkShippable(combine, site);
        }
        int id = ids.getAndIncrement();
        Output.WriteShuffle write = new Output.WriteShuffle(id, partitioner, combine);
        onShuffle.accept(write);
        return new Node(
                id, site, new Node.Shuffle(pairs, write, site), new Lazy<>(partitioner::numPartitions), partitioner);
    }

    /**
     * Throws if a function cannot be serialised: at the line that passed it, and not at an action that may be far away.
     */
    private static void checkShippable(Op op, String site) {
        if (!Closures.isShareable(op)) {
            ShippedPlan.of(
                    new StagePlan(List.of(new StagePlan.Step(0, 0, site, op, new int[0])), new Output.Count()),
                    site,
                    true);
        }
    }
}
