package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.Keys;
import dev.quickmatch.plan.Lineage;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RangePartitioner;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** A node of a lineage in its application: what the API's RDDs delegate to. Its methods build further nodes. */
public final class Dataset {
    final Driver driver;
    final Node node;
    private volatile @Nullable String name;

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

    public @Nullable String name() {
        return name;
    }

    public void setName(@Nullable String name) {
        this.name = name;
    }

    public void cache() {
        driver.persist(node);
    }

    public void unpersist() {
        driver.unpersist(node);
    }

    /** {@code keepsKeys} promises that the op leaves keys where a partitioner put them. */
    public Dataset then(Op op, boolean keepsKeys) {
        return derive(driver.lineage().narrow(node, op, keepsKeys, CallSite.current()));
    }

    public static Dataset union(List<Dataset> parts) {
        if (parts.isEmpty()) {
            throw new IllegalArgumentException("union needs at least one RDD");
        }
        Dataset first = parts.get(0);
        return first.derive(
                first.driver.lineage().union(parts.stream().map(first::nodeOf).toList(), CallSite.current()));
    }

    public Dataset distinct(int partitions) {
        return derive(driver.lineage().distinct(node, partitions, CallSite.current()));
    }

    public Dataset partitionBy(Partitioner partitioner) {
        return derive(driver.lineage().partitionBy(node, partitioner, CallSite.current()));
    }

    public Dataset combine(Op.Combine combine, Partitioner partitioner) {
        return derive(driver.lineage().combine(node, combine, partitioner, CallSite.current()));
    }

    public Dataset group(Partitioner partitioner) {
        return derive(driver.lineage().group(node, partitioner, CallSite.current()));
    }

    public Dataset join(Dataset right, Partitioner partitioner) {
        return derive(driver.lineage().join(node, nodeOf(right), partitioner, CallSite.current()));
    }

    /** Runs a job now to sample the keys, since the number of partitions depends on them. */
    public Dataset sort(KeyOrder order, int partitions) {
        if (partitions < 0) {
            throw new IllegalArgumentException("The number of partitions cannot be negative, but is " + partitions);
        }
        List<RangePartitioner.Sample> samples = partitions <= 1
                ? List.of()
                : Actions.collect(then(RangePartitioner.sampling(partitions, partitions()), false));
        return derive(driver.lineage()
                .sort(node, RangePartitioner.of(samples, partitions, order), order, CallSite.current()));
    }

    /** The partitioner for a shuffle of this and the others that names none. */
    public Partitioner defaultPartitioner(Dataset... others) {
        List<Node> inputs = Stream.concat(Stream.of(this), Arrays.stream(others))
                .map(this::nodeOf)
                .toList();
        return Lineage.defaultPartitioner(inputs, driver.settings().find(Keys.DEFAULT_PARALLELISM));
    }

    private Node nodeOf(Dataset other) {
        if (other.driver != driver) {
            throw new IllegalArgumentException(other + " belongs to another context. Make it anew in this one.");
        }
        return other.node;
    }

    private Dataset derive(Node derived) {
        return new Dataset(driver, derived);
    }

    @Override
    public String toString() {
        return (name == null ? "" : name + " ") + "RDD[" + id() + "] at " + node.callSite();
    }
}
