package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Unreachable;
import dev.quickmatch.driver.coordination.Coordinator;
import dev.quickmatch.plan.LineageQueries;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.RddAttributes;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/** Which of one application's RDDs are cached, and where. Safe for any thread. */
public final class Persistence {
    private final Coordinator coordinator;

    /** Guarded by this. */
    private final Set<Node> persisted = Collections.newSetFromMap(new WeakHashMap<>());

    public Persistence(Coordinator coordinator) {
        this.coordinator = coordinator;
    }

    /** The partitions are cached from now on, until the RDD is unpersisted or unreachable. */
    synchronized void persist(Node node, CacheLevel wanted) {
        RddAttributes attributes = node.attributes();
        CacheLevel old = attributes.level;
        boolean local = attributes.checkpoint == RddAttributes.Checkpoint.LOCAL;
        CacheLevel level = local ? wanted.withDisk() : wanted;
        if (old != null && !old.equals(level) && !local) {
            throw new UnsupportedOperationException(node + " is persisted as " + old.description()
                    + ". Unpersist it before choosing another storage level.");
        }
        if (!level.keepsAnything()) {
            return;
        }
        attributes.level = level;
        int id = node.id();
        coordinator.persist(id, level);
        if (persisted.add(node)) {
            Unreachable.then(attributes, () -> coordinator.unpersist(id));
        }
    }

    synchronized void unpersist(Node node) {
        node.attributes().level = null;
        persisted.remove(node);
        coordinator.unpersist(node.id());
    }

    synchronized List<Node> persisted() {
        return List.copyOf(persisted);
    }

    /** For each partition, the executors that cache what it is made from, or else the hosts that store its input. */
    List<List<String>> locations(Node node) {
        List<LineageQueries.Origin> origins = IntStream.range(0, node.partitions())
                .mapToObj(partition ->
                        LineageQueries.origin(node, partition, behind -> behind.attributes().level != null))
                .toList();
        List<List<String>> places = new ArrayList<>(coordinator.holders(origins.stream()
                .map(origin -> new BlockId(origin.node().id(), origin.partition()))
                .toList()));
        for (int i = 0; i < places.size(); i++) {
            LineageQueries.Origin origin = origins.get(i);
            if (places.get(i).isEmpty()) {
                places.set(
                        i,
                        LineageQueries.origin(origin.node(), origin.partition(), behind -> false)
                                .hosts());
            }
        }
        return places;
    }
}
