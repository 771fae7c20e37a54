package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The live executors: where they are, and which have a free slot. */
final class Cluster {
    private final Map<String, Worker> workers = new LinkedHashMap<>();
    private final Set<Worker> free = new LinkedHashSet<>();
    private final Map<String, Integer> workersOnHost = new HashMap<>();
    private final Map<String, Integer> workersOnRack = new HashMap<>();
    private final Map<String, String> rackOfHost = new HashMap<>();
    private int expectedWorkers;
    private long startUpEndMillis = Long.MIN_VALUE;

    void expect(int workerCount, long untilMillis) {
        expectedWorkers = workerCount;
        startUpEndMillis = untilMillis;
        endStartUpIfComplete();
    }

    /** Until this time, executors that are still to come may be nearer to a task's data than any that is here. */
    long startUpEndMillis() {
        return startUpEndMillis;
    }

    void learnRacks(Map<String, String> racks) {
        rackOfHost.putAll(racks);
    }

    @Nullable
    String rackOf(String host) {
        return rackOfHost.get(host);
    }

    void add(Peer peer, int slots) {
        Worker worker = new Worker(peer, rackOf(peer.address().host()), slots);
        workers.put(worker.id(), worker);
        free.add(worker);
        count(worker, 1);
        endStartUpIfComplete();
    }

    @Nullable
    Worker remove(String id) {
        Worker worker = workers.remove(id);
        if (worker != null) {
            free.remove(worker);
            count(worker, -1);
        }
        return worker;
    }

    @Nullable
    Worker find(String id) {
        return workers.get(id);
    }

    Collection<Worker> all() {
        return workers.values();
    }

    boolean hasFreeSlot() {
        return !free.isEmpty();
    }

    int freeWorkers() {
        return free.size();
    }

    /** The free worker that has waited longest for an offer. It goes to the back, so offers go round. */
    Worker nextFree() {
        Iterator<Worker> first = free.iterator();
        Worker worker = first.next();
        first.remove();
        free.add(worker);
        return worker;
    }

    void takeSlot(Worker worker) {
        if (--worker.freeSlots == 0) {
            free.remove(worker);
        }
    }

    void returnSlot(Worker worker) {
        worker.freeSlots++;
        free.add(worker);
    }

    boolean hasWorker(String id) {
        return workers.containsKey(id);
    }

    boolean hasWorkerOnHost(String host) {
        return workersOnHost.containsKey(host);
    }

    boolean hasWorkerOnRack(String rack) {
        return workersOnRack.containsKey(rack);
    }

    private void count(Worker worker, int change) {
        workersOnHost.merge(worker.host(), change, Cluster::sumOrNull);
        if (worker.rack != null) {
            workersOnRack.merge(worker.rack, change, Cluster::sumOrNull);
        }
    }

    private static @Nullable Integer sumOrNull(int a, int b) {
        return a + b == 0 ? null : a + b;
    }

    private void endStartUpIfComplete() {
        if (workers.size() >= expectedWorkers) {
            startUpEndMillis = Long.MIN_VALUE;
        }
    }
}
