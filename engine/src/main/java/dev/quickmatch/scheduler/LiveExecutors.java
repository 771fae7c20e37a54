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

    private final Map<String, LiveExecutor> byId = new HashMap<>();
    private final List<LiveExecutor> inOrderOfArrival = new ArrayList<>();

    /** The executors with a free slot, by {@link LiveExecutor#turn}. */
    private final NavigableMap<Long, LiveExecutor> free = new TreeMap<>();

    private final Map<String, Integer> usableOnHost = new HashMap<>();
    private final Map<String, Integer> usableOnRack = new HashMap<>();
    private final Map<String, String> rackOfHost = new HashMap<>();
    private long turns;
    private int usable;
    private int expectedCount;
    private long startUpEndMillis = Long.MIN_VALUE;

    void expect(int count, long untilMillis) {
        expectedCount = count;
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
        LiveExecutor executor = new LiveExecutor(peer, rackOf(peer.address().host()), slots);
        byId.put(executor.id(), executor);
        inOrderOfArrival.add(executor);
        count(executor, 1);
        offer(executor);
        endStartUpIfComplete();
        return executor;
    }

    @Nullable
    LiveExecutor remove(String id) {
        LiveExecutor executor = byId.get(id);
        if (executor != null) {
            setAvoided(executor, true);
            byId.remove(id);
            inOrderOfArrival.remove(executor);
        }
        return executor;
    }

    void setAvoided(LiveExecutor executor, boolean avoided) {
        if (executor.avoided != avoided) {
            executor.avoided = avoided;
            count(executor, avoided ? -1 : 1);
            offer(executor);
        }
    }

    @Nullable
    LiveExecutor find(String id) {
        return byId.get(id);
    }

    List<LiveExecutor> all() {
        return inOrderOfArrival;
    }

    int usableCount() {
        return usable;
    }

    int usableHosts() {
        return usableOnHost.size();
    }

    boolean hasFreeSlot() {
        return !free.isEmpty();
    }

    /**
     * The next free executor whose turn is after the given one. Taking or returning a slot gives an executor a new
     * turn, so offers go round.
     */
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
        attempt.executor.attempts.add(attempt);
        attempt.executor.tasksTaken++;
        offer(attempt.executor);
    }

    void returnSlot(TaskAttempt attempt) {
        attempt.executor.attempts.remove(attempt);
        offer(attempt.executor);
    }

    /** Up to {@code count} other executors, each on a host of its own if there are enough hosts. */
    List<Peer> replicaTargets(LiveExecutor source, int count, int salt) {
        List<LiveExecutor> candidates = IntStream.range(
                        0, Math.min(inOrderOfArrival.size(), REPLICA_CANDIDATES + count))
                .mapToObj(i -> inOrderOfArrival.get(Math.floorMod(salt * 31L + i, inOrderOfArrival.size())))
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

    boolean isUsable(String id) {
        LiveExecutor executor = byId.get(id);
        return executor != null && !executor.avoided;
    }

    boolean hasUsableOnHost(String host) {
        return usableOnHost.containsKey(host);
    }

    boolean hasUsableOnRack(String rack) {
        return usableOnRack.containsKey(rack);
    }

    private void offer(LiveExecutor executor) {
        free.remove(executor.turn);
        if (!executor.avoided && executor.attempts.size() < executor.slots) {
            executor.turn = ++turns;
            free.put(executor.turn, executor);
        }
    }

    private void count(LiveExecutor executor, int change) {
        usable += change;
        usableOnHost.merge(executor.host(), change, LiveExecutors::sumOrNull);
        if (executor.rack != null) {
            usableOnRack.merge(executor.rack, change, LiveExecutors::sumOrNull);
        }
    }

    private static @Nullable Integer sumOrNull(int a, int b) {
        return a + b == 0 ? null : a + b;
    }

    private void endStartUpIfComplete() {
        if (byId.size() >= expectedCount) {
            startUpEndMillis = Long.MIN_VALUE;
        }
    }
}
