package dev.quickmatch.pipeline;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.shuffle.Cartesian;
import dev.quickmatch.shuffle.CombiningTable;
import dev.quickmatch.shuffle.ExternalSort;
import dev.quickmatch.shuffle.HashAggregation;
import dev.quickmatch.shuffle.HashGrouping;
import dev.quickmatch.shuffle.HashJoin;
import dev.quickmatch.shuffle.Workspace;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one partition of a stage. Per-record steps and unions are resolved in a loop. Calls nest only where iterators
 * do anyway: at {@code mapPartitions}, at tables and at the cache.
 */
public final class Pipeline {
    private final StagePlan plan;
    private final ClassCopies copies;
    private final TaskEnvironment task;
    private volatile @Nullable Map<Integer, StagePlan.Step> stepsByRdd;

    /**
     * A run of per-record steps.
     *
     * @param base the step that feeds them, and which of its partitions
     * @param ops last first
     * @param cached whether the base is read through the cache
     */
    private record Chain(StagePlan.Step base, int partition, boolean cached, List<Op.PerRecord> ops) {
        /**
         * The key of the chain's {@link ClassCopies}. The base's call site stands for the classes of its iterator and
         * its records.
         */
        List<Object> signature(Object consumer) {
            List<Object> signature = new ArrayList<>(ops.size() + 3);
            signature.add(consumer);
            signature.add(base.callSite());
            signature.add(cached);
            ops.forEach(op -> signature.add(op.function().getClass()));
            return signature;
        }
    }

    public Pipeline(StagePlan plan, ClassCopies copies, TaskEnvironment task) {
        this.plan = plan;
        this.copies = copies;
        this.task = task;
    }

    /** Returns what goes to the driver. */
    public List<byte[]> run(int partition) throws Exception {
        Chain chain = chainTo(plan.last(), partition, false);
        ClassCopies.Family family = copies.family(chain.signature(Terminals.signature(plan.output())));
        Terminal terminal = Terminals.of(plan.output(), family, task);
        Sink sink = terminal;
        for (int i = 0; i < chain.ops().size(); i++) {
            Operator operator = Operator.of(chain.ops().get(i), family, i, task.killFlag());
            operator.sink = sink;
            sink = operator;
        }
        Iterator<@Nullable Object> records = openBase(chain, Terminals.keepsRecords(plan.output()));
        Callable<?> loop = family.create(Callable.class, PushLoop.class, 0, records, sink, task.killFlag());
        loop.call();
        task.workspace().resources().checkNothingLost();
        return terminal.finish();
    }

    /**
     * A partition of any RDD of the stage, for the function of an {@link Op.Compute}. Empty if the engine has no part
     * in it: the stage lacks that RDD, or the program computes it and it is not persisted.
     */
    public Optional<Iterator<@Nullable Object>> open(BlockId partition) {
        if (stepsByRdd == null) {
            stepsByRdd = plan.steps().stream().collect(Collectors.toMap(StagePlan.Step::rdd, step -> step));
        }
        return Optional.ofNullable(stepsByRdd.get(partition.rdd()))
                .filter(step -> !(step.op() instanceof Op.Compute) || task.isPersisted(step.rdd()))
                .map(step -> open(step, partition.partition(), false));
    }

    /** {@code filling} says that the records are for the step's own cached block, so they must be computed. */
    private Iterator<@Nullable Object> open(StagePlan.Step step, int partition, boolean filling) {
        Chain chain = chainTo(step, partition, filling);
        Iterator<@Nullable Object> records = task.openOnAnyThread(() -> openBase(chain, true));
        if (chain.ops().isEmpty()) {
            return records;
        }
        ClassCopies.Family family = copies.family(chain.signature(Iterator.class));
        for (int i = chain.ops().size() - 1; i >= 0; i--) {
            Operator operator = Operator.of(chain.ops().get(i), family, i, task.killFlag());
            operator.source = records;
            records = operator;
        }
        return records;
    }

    private Chain chainTo(StagePlan.Step last, int partitionOfLast, boolean filling) {
        List<Op.PerRecord> ops = new ArrayList<>();
        StagePlan.Step step = last;
        int partition = partitionOfLast;
        for (boolean mustCompute = filling; mustCompute || !task.isPersisted(step.rdd()); mustCompute = false) {
            if (step.op() instanceof Op.PerRecord op) {
                ops.add(op);
                step = input(step, 0);
            } else if (step.op() instanceof Op.Union union) {
                int input = union.inputOf(partition);
                partition -= union.starts().get(input);
                step = input(step, input);
            } else {
                return new Chain(step, partition, false, ops);
            }
        }
        return new Chain(step, partition, true, ops);
    }

    private Iterator<@Nullable Object> openBase(Chain chain, boolean kept) {
        StagePlan.Step step = chain.base();
        int partition = chain.partition();
        if (chain.cached()) {
            return task.readCached(new BlockId(step.rdd(), partition), () -> open(step, partition, true));
        }
        try {
            return compute(step, partition, kept);
        } catch (Exception e) {
            throw Sneaky.rethrow(e);
        }
    }

    private Iterator<@Nullable Object> compute(StagePlan.Step step, int partition, boolean kept) throws Exception {
        Op op = step.op();
        Workspace workspace = task.workspace();
        IntFunction<Iterator<@Nullable Object>> inputs =
                index -> open(input(step, index), op.partitionsOf(index, partition)[0], false);
        IntFunction<Iterator<@Nullable Object>> watched =
                index -> task.frequentKeys().watch(inputs.apply(index));
        if (op instanceof Op.MapPartitions map) {
            return returnedBy(step, map.function().call(partition, inputs.apply(0)));
        } else if (op instanceof Op.ZipPartitions zip) {
            return returnedBy(
                    step,
                    zip.function()
                            .call(
                                    partition,
                                    IntStream.range(0, step.inputs().length)
                                            .mapToObj(inputs)
                                            .toList()));
        } else if (op instanceof Op.Compute custom) {
            return returnedBy(step, custom.function().call(task.customPartition(new BlockId(step.rdd(), partition))));
        } else if (op instanceof Op.Gather) {
            return Iterators.<Integer, @Nullable Object>flatMap(
                    Arrays.stream(op.partitionsOf(0, partition)).iterator(), part -> open(input(step, 0), part, false));
        } else if (op instanceof Op.Product) {
            return Cartesian.product(inputs.apply(0), () -> inputs.apply(1), CacheStore::isObjects, workspace);
        } else if (op instanceof Op.Truncated) {
            throw Failures.raise(
                    "Partition " + partition + " of the RDD of " + step.callSite()
                            + " was lost or unpersisted, and localCheckpoint has dropped its lineage. Use checkpoint, which survives the loss of an executor.");
        } else if (op instanceof Op.ReadShuffle read) {
            return workspace.codecs().decode(task.readShuffle(read.shuffle(), partition));
        } else if (op instanceof Op.Combine combine) {

            return new HashAggregation(workspace, () -> table(combine.ofCombined(), true, step))
                    .combine(inputs.apply(0), table(combine, isStable(input(step, 0)), step), overflow(combine, step));
        } else if (op instanceof Op.Group) {
            return new HashGrouping(workspace)
                    .group(IntStream.range(0, step.inputs().length)
                            .mapToObj(index -> step.inputs().length == 1
                                    ? watched.apply(0)
                                    : Iterators.<@Nullable Object>lazily(() -> watched.apply(index)))
                            .toList());
        } else if (op instanceof Op.Join) {
            return new HashJoin(workspace, isStable(input(step, 0))).join(() -> watched.apply(0), watched.apply(1));
        } else if (op instanceof Op.Sort sort) {
            int shuffle = ((Op.ReadShuffle) input(step, 0).op()).shuffle();
            return ExternalSort.sort(task.readShuffle(shuffle, partition), sort.order(), workspace);
        } else if (op instanceof Op.AlignedUnion) {
            return Iterators.<Integer, @Nullable Object>flatMap(
                    IntStream.range(0, step.inputs().length).iterator(), inputs::apply);
        }
        Iterator<@Nullable Object> records = task.readSource(op, new BlockId(step.rdd(), partition), kept);
        return op instanceof Op.Read ? counted(records) : records;
    }

    @SuppressWarnings("unchecked") // An iterator only gives.
    private Iterator<@Nullable Object> counted(Iterator<@Nullable Object> records) {
        return copies.family(List.of(records.getClass()))
                .create(Iterator.class, CountingIterator.class, 0, records, task.inputCount());
    }

    @SuppressWarnings("unchecked") // An iterator only gives.
    private static Iterator<@Nullable Object> returnedBy(StagePlan.Step step, @Nullable Iterator<?> records) {
        return (Iterator<@Nullable Object>) requireNonNull(
                records, () -> "The function of " + step.callSite() + " returned null in place of an iterator");
    }

    /** Whether the step's records come from the engine, which unlike a function never reuses a mutable object. */
    private boolean isStable(StagePlan.Step step) {
        Op op = step.op();
        return task.isPersisted(step.rdd())
                || op instanceof Op.ReadShuffle
                || op instanceof Op.Combine
                || op instanceof Op.Group
                || op instanceof Op.Sort;
    }

    private CombiningTable table(Op.Combine combine, boolean stableValues, StagePlan.Step step) {
        Reservation memory = task.workspace().resources().reserveTable().borrowing();
        return familyOf(combine, step)
                .create(
                        CombiningTable.class,
                        FunctionCombiningTable.class,
                        0,
                        combine,
                        task.workspace(),
                        memory,
                        stableValues);
    }

    private HashAggregation.PartialCombiner overflow(Op.Combine combine, StagePlan.Step step) {
        if (combine.create() == null) {
            return HashAggregation.PartialCombiner.NONE;
        }
        return (pairs, buckets) -> {
            Terminal terminal = Terminals.combining(
                    combine, new Terminals.Forwarder(buckets), familyOf(combine, step), task.workspace());
            try {
                new PushLoop(pairs, terminal, task.killFlag()).call();
                terminal.finish();
            } catch (Exception e) {
                throw Sneaky.rethrow(e);
            }
        };
    }

    private ClassCopies.Family familyOf(Op.Combine combine, StagePlan.Step step) {
        return copies.family(List.of(step.callSite(), combine.mergeValue().getClass()));
    }

    private StagePlan.Step input(StagePlan.Step step, int index) {
        return plan.steps().get(step.inputs()[index]);
    }
}
