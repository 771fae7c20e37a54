package dev.quickmatch.driver.operations;

import dev.quickmatch.config.Keys;
import dev.quickmatch.plan.Coalescing;
import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.plan.LineageBuilder;
import dev.quickmatch.plan.LineageQueries;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RddAttributes;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.storage.CacheLevel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engine's side of an RDD: a node of a lineage, in its application. Its methods are the primitive transformations.
 */
public final class RddHandle {
    final RddContext context;
    final Node node;

    RddHandle(RddContext context, Node node) {
        this.context = context;
        this.node = node;
    }

    /** The RDDs that are persisted, and that the program can still reach. */
    public static List<RddHandle> persistedIn(RddContext context) {
        return context.persistence().persisted().stream()
                .map(node -> new RddHandle(context, node))
                .toList();
    }

    public RddContext context() {
        return context;
    }

    /** The API's object for this RDD, if it has one. */
    public @Nullable Object wrapper() {
        return node.wrapper;
    }

    /** Only the first call counts. */
    public void setWrapper(Object wrapper) {
        if (node.wrapper == null) {
            node.wrapper = wrapper;
        }
    }

    public int id() {
        return node.id();
    }

    public int partitions() {
        return node.partitions();
    }

    public @Nullable KeyPartitioner partitioner() {
        return node.partitioner();
    }

    public RddAttributes attributes() {
        return node.attributes();
    }

    /** Throws {@link UnsupportedOperationException} if it is persisted at another level. */
    public void persist(CacheLevel level) {
        context.persistence().persist(node, level);
    }

    public void unpersist() {
        context.persistence().unpersist(node);
    }

    /** The next job that needs the RDD first saves it in the checkpoint folder. */
    public void checkpoint() {
        context.checkpoints().requestReliable(node);
    }

    /** The next job that needs the RDD first caches it, and drops its lineage. */
    public void localCheckpoint() {
        context.checkpoints().requestLocal(node);
    }

    /** The hosts that a partition prefers, apart from those that its parents do. */
    public List<String> hosts(int partition) {
        return LineageQueries.hosts(node, partition);
    }

    public List<LineageQueries.Edge> edges() {
        return LineageQueries.edges(node);
    }

    public RddHandle parentOf(LineageQueries.Edge edge) {
        return derive(edge.input());
    }

    public String describeLineage() {
        return LineageQueries.describe(node);
    }

    /** {@code keepsKeys} promises that the op leaves keys where a partitioner put them. */
    public RddHandle then(Op op, boolean keepsKeys) {
        return derive(context.lineage().narrow(node, op, keepsKeys, callSite()));
    }

    /**
     * As {@link #then}, for an op whose answer depends on the order of the records. The op is made when a job first
     * needs it.
     */
    RddHandle thenByPosition(Supplier<Op> op, boolean keepsKeys) {
        return derive(context.lineage().deferred(node, op, keepsKeys, callSite()))
                .byPosition();
    }

    public static RddHandle union(List<RddHandle> parts) {
        if (parts.isEmpty()) {
            throw new IllegalArgumentException("union needs at least one RDD");
        }
        RddHandle first = parts.get(0);
        return first.derive(first.context.lineage().union(first.nodesOf(parts), first.callSite()));
    }

    public RddHandle distinct(int partitions) {
        return derive(context.lineage().distinct(node, partitions, callSite()));
    }

    public RddHandle partitionBy(KeyPartitioner partitioner) {
        return derive(context.lineage().partitionBy(node, partitioner, callSite()));
    }

    RddHandle combine(Op.Combine combine, KeyPartitioner partitioner) {
        return derive(context.lineage().combine(node, combine, partitioner, callSite()));
    }

    /** Applies an op to this and the others, once the partitioner has placed them. */
    RddHandle byKey(Op op, KeyPartitioner partitioner, RddHandle... others) {
        return derive(context.lineage().byKey(withOthers(others), op, partitioner, callSite()));
    }

    public RddHandle sortWithin(KeyPartitioner partitioner, KeyOrder order) {
        return derive(context.lineage().sort(node, partitioner, order, callSite()));
    }

    public RddHandle zipPartitions(Op.ZipPartitions op, boolean keepsKeys, RddHandle... others) {
        List<Node> sides = withOthers(others);
        for (RddHandle other : others) {
            if (partitions() != other.partitions()) {
                throw new IllegalArgumentException("Only RDDs with equally many partitions can be zipped, but " + this
                        + " has " + partitions() + " and " + other + " has " + other.partitions());
            }
        }
        return derive(context.lineage().aligned(sides, op, keepsKeys ? partitioner() : null, callSite()))
                .byPosition();
    }

    public RddHandle cartesian(RddHandle right) {
        int partitions = Math.multiplyExact(partitions(), right.partitions());
        return derive(context.lineage()
                .rearranged(withOthers(right), new Op.Product(right.partitions()), partitions, callSite()));
    }

    /** The id of the RDD whose partitions this one's are mapped from, or its own. */
    int baseId() {
        return LineageQueries.base(node).id();
    }

    /** At most so many partitions, without a shuffle. Those that are cached or stored in one place stay together. */
    RddHandle coalesce(int most) {
        return gather(Coalescing.groups(context.persistence().locations(node), most));
    }

    RddHandle gather(Op.Gather op) {
        return derive(context.lineage().rearranged(List.of(node), op, op.groups().length, callSite()));
    }

    /** The partitioner for a shuffle of this and the others that names none. */
    public KeyPartitioner defaultPartitioner(RddHandle... others) {
        return LineageBuilder.defaultPartitioner(
                withOthers(others), context.settings().find(Keys.DEFAULT_PARALLELISM));
    }

    private List<Node> withOthers(RddHandle... others) {
        return nodesOf(Stream.concat(Stream.of(this), Arrays.stream(others)).toList());
    }

    List<Node> nodesOf(List<RddHandle> all) {
        for (RddHandle other : all) {
            if (other.context.lineage() != context.lineage()) {
                throw new IllegalArgumentException(other + " belongs to another context. Make it anew in this one.");
            }
        }
        return all.stream().map(other -> other.node).toList();
    }

    /** The program's line that made it. */
    public String creationSite() {
        return node.callSite();
    }

    private String callSite() {
        return context.callSites().current();
    }

    private RddHandle byPosition() {
        node.attributes().byPosition = true;
        return this;
    }

    private RddHandle derive(Node derived) {
        return new RddHandle(context, derived);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RddHandle rdd && rdd.node == node;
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
