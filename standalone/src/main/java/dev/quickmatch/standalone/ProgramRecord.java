package dev.quickmatch.standalone;

import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An application or a cluster-mode driver, as the master sees it. */
final class ProgramRecord {
    static final long NO_LINK = -1;

    private static final int RETAINED_CHILDREN = 100;

    final Program program;
    final List<ChildRecord> children = new ArrayList<>();
    final Deque<ChildRecord> endedChildren = new ArrayDeque<>();

    /** The executors that the driver counts on, but whose workers have not joined this master yet. */
    final Map<Long, FromMaster.Placed> unconfirmed = new HashMap<>();

    /** An application's connection. */
    long link = NO_LINK;

    /** When that connection last came or went. */
    long linkChangedMillis;

    Demand demand = new Demand(0, Map.of());
    long nextNumber;
    long notBeforeMillis = Long.MIN_VALUE;
    long waitingSinceMillis;
    boolean warned;

    /** Null until it has ended. */
    FromMaster.@Nullable Status outcome;

    long endedMillis;

    ProgramRecord(Program program, long nowMillis) {
        this.program = program;
        this.linkChangedMillis = nowMillis;
        this.waitingSinceMillis = nowMillis;
    }

    /** The processes that count towards its demand. */
    Stream<ChildRecord> staying() {
        return children.stream().filter(child -> !child.ending && (program.isDriver() || !child.worker.draining));
    }

    int processes() {
        return (int) staying().count() + unconfirmed.size();
    }

    int cores() {
        return staying().mapToInt(child -> child.cores).sum()
                + unconfirmed.values().stream()
                        .mapToInt(FromMaster.Placed::cores)
                        .sum();
    }

    /** How many processes it wants in all. */
    int wanted() {
        return outcome != null ? 0 : program.isDriver() ? 1 : link == NO_LINK ? 0 : demand.executors();
    }

    ChildRecord add(WorkerRecord worker, long number, int cores) {
        ChildRecord child = new ChildRecord(this, worker, number, cores);
        children.add(child);
        worker.children.put(child.id(), child);
        nextNumber = Math.max(nextNumber, number + 1);
        return child;
    }

    void remove(ChildRecord child, String how) {
        children.remove(child);
        child.worker.children.remove(child.id());
        child.outcome = how;
        endedChildren.addFirst(child);
        if (endedChildren.size() > RETAINED_CHILDREN) {
            endedChildren.removeLast();
        }
    }

    Stream<ChildRecord> allChildren() {
        return Stream.concat(children.stream(), endedChildren.stream());
    }
}
