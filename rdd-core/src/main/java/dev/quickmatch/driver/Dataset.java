package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.Keys;
import dev.quickmatch.plan.Ancestry;
import dev.quickmatch.plan.Coalescing;
import dev.quickmatch.plan.Lineage;
import dev.quickmatch.plan.Marks;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RangePartitioner;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** A node of a lineage in its application: what the API's RDDs delegate to. Its methods build further nodes. */
public final class Dataset {
    final Driver driver;
    final Node node;

    Dataset(Driver driver, Node node) {
        this.driver = driver;
        this.node = node;
    }

    /** What a task gets for touching an RDD or a context. */
    public static RuntimeException usedInTask() {
        return Sneaky.rethrow(
                new SparkException(
                        "An RDD or its context was used inside a function, but only the driver can use them. Collect or broadcast the data first, or join the two RDDs."));
    }

    public Driver driver() {
        return driver;
    }

    public int id() {
        return node.id();
    }

    public int partitions() {
        return node.partitions();
    }

    public @Nullable Partitioner partitioner() {
        return node.partitioner();
    }

    public Marks marks() {
        return node.marks();
    }

    public String describeLineage() {
        return Ancestry.describe(node);
    }

    /** {@code keepsKeys} promises that the op leaves keys where a partitioner put them. */
    public Dataset then(Op op, boolean keepsKeys) {
        return derive(driver.lineage().narrow(node, op, keepsKeys, driver.callSite()));
    }

    /** As {@link #then}, for an op whose answer depends on the order of the records. It is made when a job first needs it. */
    public Dataset thenByPosition(Supplier<Op> op, boolean keepsKeys) {
        return derive(driver.lineage().deferred(node, op, keepsKeys, driver.callSite()))
                .byPosition();
    }

    public static Dataset union(List<Dataset> parts) {
        if (parts.isEmpty()) {
            throw new IllegalArgumentException("union needs at least one RDD");
        }
        Dataset first = parts.get(0);
        return first.derive(first.driver.lineage().union(first.nodesOf(parts), first.driver.callSite()));
    }

    public Dataset distinct(int partitions) {
        return derive(driver.lineage().distinct(node, partitions, driver.callSite()));
    }

    public Dataset partitionBy(Partitioner partitioner) {
        return derive(driver.lineage().partitionBy(node, partitioner, driver.callSite()));
    }

    public Dataset combine(Op.Combine combine, Partitioner partitioner) {
        return derive(driver.lineage().combine(node, combine, partitioner, driver.callSite()));
    }

    /** Applies an op to this and the others, once the partitioner has placed them. */
    public Dataset byKey(Op op, Partitioner partitioner, Dataset... others) {
        return derive(driver.lineage().byKey(withOthers(others), op, partitioner, driver.callSite()));
    }

    /** Runs a job now to sample the keys, since the number of partitions depends on them. */
    public Dataset sort(KeyOrder order, int partitions) {
        if (partitions < 0) {
            throw new IllegalArgumentException("The number of partitions cannot be negative, but is " + partitions);
        }
        List<RangePartitioner.Sample> samples = partitions <= 1
                ? List.of()
                : Actions.collect(then(RangePartitioner.sampling(partitions, partitions()), false));
        return sortWithin(RangePartitioner.of(samples, partitions, order, driver.codecs()), order);
    }

    public Dataset sortWithin(Partitioner partitioner, KeyOrder order) {
        return derive(driver.lineage().sort(node, partitioner, order, driver.callSite()));
    }

    public Dataset zipPartitions(Dataset other, Op.ZipPartitions op) {
        List<Node> sides = withOthers(other);
        if (partitions() != other.partitions()) {
            throw new IllegalArgumentException("Only RDDs with equally many partitions can be zipped, but " + this
                    + " has " + partitions() + " and " + other + " has " + other.partitions());
        }
        return derive(driver.lineage().aligned(sides, op, null, driver.callSite()))
                .byPosition();
    }

    public Dataset cartesian(Dataset right) {
        int partitions = Math.multiplyExact(partitions(), right.partitions());
        return derive(driver.lineage()
                .rearranged(withOthers(right), new Op.Product(right.partitions()), partitions, driver.callSite()));
    }

    /** The id of the dataset whose partitions this one's are mapped from, or its own. */
    public int baseId() {
        return Ancestry.base(node).id();
    }

    /** At most so many partitions, without a shuffle. Those that are cached or stored in one place stay together. */
    public Dataset coalesce(int most) {
        List<Ancestry.Origin> origins = IntStream.range(0, partitions())
                .mapToObj(partition -> Ancestry.origin(node, partition, behind -> behind.marks().level != null))
                .toList();
        List<List<String>> holders = driver.coordinator()
                .ask(scheduler -> origins.stream()
                        .map(origin -> scheduler.holders(origin.node().id(), origin.partition()))
                        .toList());
        List<List<String>> places = new ArrayList<>(holders);
        for (int i = 0; i < places.size(); i++) {
            if (places.get(i).isEmpty()) {
                places.set(
                        i,
                        Ancestry.origin(origins.get(i).node(), origins.get(i).partition(), behind -> false)
                                .hosts());
            }
        }
        return gather(Coalescing.groups(places, most));
    }

    public Dataset gather(Op.Gather op) {
        return derive(driver.lineage().rearranged(List.of(node), op, op.groups().length, driver.callSite()));
    }

    /** The partitioner for a shuffle of this and the others that names none. */
    public Partitioner defaultPartitioner(Dataset... others) {
        return Lineage.defaultPartitioner(withOthers(others), driver.settings().find(Keys.DEFAULT_PARALLELISM));
    }

    private List<Node> withOthers(Dataset... others) {
        return nodesOf(Stream.concat(Stream.of(this), Arrays.stream(others)).toList());
    }

    private List<Node> nodesOf(List<Dataset> all) {
        for (Dataset other : all) {
            if (other.driver != driver) {
                throw new IllegalArgumentException(other + " belongs to another context. Make it anew in this one.");
            }
        }
        return all.stream().map(other -> other.node).toList();
    }

    private Dataset byPosition() {
        node.marks().byPosition = true;
        return this;
    }

    private Dataset derive(Node derived) {
        return new Dataset(driver, derived);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Dataset data && data.node == node;
    }

    @Override
    public int hashCode() {
        return id();
    }

    @Override
    public String toString() {
        return node.toString();
    }
}
