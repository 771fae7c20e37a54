package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The live executors: where they are, and which can take a task. Avoided ones count only as holders of data. */
final class LiveExecutors {
    /** The search for replicas on other hosts gives up after so many executors. */
    private static final int REPLICA_CANDIDATES = 64;

    private final Map<String, LiveExecutor> workers = new HashMap<>();
    private final List<LiveExecutor> ring = new ArrayList<>();

    /** Those with a free slot, by {@link LiveExecutor#turn}. */
    private final NavigableMap<Long, LiveExecutor> free = new TreeMap<>();

    private final Map<String, Integer> usableOnHost = new HashMap<>();
    private final Map<String, Integer> usableOnRack = new HashMap<>();
    private final Map<String, String> rackOfHost = new HashMap<>();
    private long turns;
    private int usable;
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

    Map<String, String> racks() {
        return rackOfHost;
    }

    @Nullable
    String rackOf(String host) {
        return rackOfHost.get(host);
    }

    LiveExecutor add(Peer peer, int slots) {
        LiveExecutor worker = new LiveExecutor(peer, rackOf(peer.address().host()), slots);
        workers.put(worker.id(), worker);
        ring.add(worker);
        count(worker, 1);
        offer(worker);
        endStartUpIfComplete();
        return worker;
    }

    @Nullable
    LiveExecutor remove(String id) {
        LiveExecutor worker = workers.get(id);
        if (worker != null) {
            setAvoided(worker, true);
            workers.remove(id);
            ring.remove(worker);
        }
        return worker;
    }

    void setAvoided(LiveExecutor worker, boolean avoided) {
        if (worker.avoided != avoided) {
            worker.avoided = avoided;
            count(worker, avoided ? -1 : 1);
            offer(worker);
        }
    }

    @Nullable
    LiveExecutor find(String id) {
        return workers.get(id);
    }

    List<LiveExecutor> all() {
        return ring;
    }

    int usableWorkers() {
        return usable;
    }

    int usableHosts() {
        return usableOnHost.size();
    }

    boolean hasFreeSlot() {
        return !free.isEmpty();
    }

    /** The next free worker whose turn is after the given one. Any change gives it a new turn, so offers go round. */
    @Nullable
    LiveExecutor nextFree(long afterTurn) {
        Map.Entry<Long, LiveExecutor> next = free.higherEntry(afterTurn);
        return next == null ? null : next.getValue();
    }

    @Nullable
    LiveExecutor findFree(Predicate<LiveExecutor> wanted) {
        return free.values().stream().filter(wanted).findFirst().orElse(null);
    }

    void takeSlot(TaskAttempt attempt) {
        attempt.worker.attempts.add(attempt);
        attempt.worker.tasksTaken++;
        offer(attempt.worker);
    }

    void returnSlot(TaskAttempt attempt) {
        attempt.worker.attempts.remove(attempt);
        offer(attempt.worker);
    }

    /** Up to {@code count} other executors, each on a host of its own if there are enough hosts. */
    List<Peer> replicaTargets(LiveExecutor source, int count, int salt) {
        List<LiveExecutor> candidates = IntStream.range(0, Math.min(ring.size(), REPLICA_CANDIDATES + count))
                .mapToObj(i -> ring.get(Math.floorMod(salt * 31L + i, ring.size())))
                .filter(other -> other != source && !other.avoided)
                .toList();
        Set<String> hosts = new HashSet<>(Set.of(source.host()));
        List<LiveExecutor> apart =
                candidates.stream().filter(other -> hosts.add(other.host())).toList();
        return Stream.concat(apart.stream(), candidates.stream())
                .distinct()
                .limit(count)
                .map(other -> other.peer)
                .toList();
    }

    boolean hasWorker(String id) {
        LiveExecutor worker = workers.get(id);
        return worker != null && !worker.avoided;
    }

    boolean hasWorkerOnHost(String host) {
        return usableOnHost.containsKey(host);
    }

    boolean hasWorkerOnRack(String rack) {
        return usableOnRack.containsKey(rack);
    }

    private void offer(LiveExecutor worker) {
        free.remove(worker.turn);
        if (!worker.avoided && worker.attempts.size() < worker.slots) {
            worker.turn = ++turns;
            free.put(worker.turn, worker);
        }
    }

    private void count(LiveExecutor worker, int change) {
        usable += change;
        usableOnHost.merge(worker.host(), change, LiveExecutors::sumOrNull);
        if (worker.rack != null) {
            usableOnRack.merge(worker.rack, change, LiveExecutors::sumOrNull);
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
