package dev.quickmatch.standalone;

import java.util.LinkedHashMap;
import java.util.Map;

/** A connected worker, as the master sees it. */
final class WorkerRecord {
    final long link;
    final String id;
    final String host;
    final int cores;
    final long memoryMib;

    /** Each holds its cores and memory until its exit is reported. */
    final Map<Child.Id, ChildRecord> children = new LinkedHashMap<>();

    boolean draining;

    WorkerRecord(long link, ToMaster.WorkerJoins joins) {
        this.link = link;
        this.id = joins.id();
        this.host = joins.host();
        this.cores = joins.cores();
        this.memoryMib = joins.memoryMib();
    }

    int freeCores() {
        return cores - children.values().stream().mapToInt(child -> child.cores).sum();
    }

    long freeMemoryMib() {
        return memoryMib
                - children.values().stream()
                        .mapToLong(child -> child.owner.program.size().memoryMib())
                        .sum();
    }
}
