package dev.quickmatch.scheduler;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Delay scheduling for the waiting tasks of one stage.
 *
 * <p>A task runs at once on its best place: the executor that caches its input, else a host that stores it, else
 * anywhere. When a slot has nothing of its own to run, the stage's clock starts. After each wait, slots may take tasks
 * from one level further away. A level at which no waiting task could ever run is not waited for.
 */
final class DelayScheduling {
    static final long NEVER = Long.MAX_VALUE;

    private static final int BEST = 0;
    private static final int HOST = 1;
    private static final int RACK = 2;
    private static final int ANYWHERE = 3;

    /** Where a task would best run. At most one of the lists has entries. */
    record Preference(List<LiveExecutor> workers, List<String> hosts) {}

    /** Starts a task. It must take the worker's slot, and clear the partition among the waiting. */
    interface Launcher {
        void launch(int partition, LiveExecutor worker);
    }

    private final LiveExecutors cluster;
    private final List<Long> waitMillis;

    /** The stage's own set. The queues may hold partitions that have left it; those are skipped. */
    private final BitSet waiting;

    private final Map<String, Deque<Integer>> byWorker = new HashMap<>();
    private final Map<String, Deque<Integer>> byInputHost = new HashMap<>();
    private final Map<String, Deque<Integer>> byCacheHost = new HashMap<>();
    private final Map<String, Deque<Integer>> byRack = new HashMap<>();
    private final Deque<Integer> indifferent = new ArrayDeque<>();
    private final Deque<Integer> particular = new ArrayDeque<>();

    /** For each level, the turn up to which free workers have found nothing. They are not asked again. */
    private final long[] refusedUpTo = new long[ANYWHERE + 1];

    private int allowed = BEST;
    private long waitingSinceMillis = NEVER;

    DelayScheduling(LiveExecutors cluster, List<Long> waitMillis, BitSet waiting) {
        this.cluster = cluster;
        this.waitMillis = waitMillis;
        this.waiting = waiting;
    }

    void add(int partition, Preference preference) {
        Arrays.fill(refusedUpTo, 0);
        for (LiveExecutor worker : preference.workers()) {
            enqueue(byWorker, worker.id(), partition);
            enqueue(byCacheHost, worker.host(), partition);
            enqueue(byRack, worker.rack, partition);
        }
        for (String host : preference.hosts()) {
            enqueue(byInputHost, host, partition);
            enqueue(byRack, cluster.rackOf(host), partition);
        }
        (preference.workers().isEmpty() && preference.hosts().isEmpty() ? indifferent : particular).add(partition);
    }

    /** Fills up to {@code most} slots. Returns when it could do more by waiting alone, or {@link #NEVER}. */
    long assign(long nowMillis, int most, Launcher launcher) {
        int left = most;
        for (int level = BEST; ; level++) {
            while (left > 0 && !waiting.isEmpty()) {
                LiveExecutor worker = cluster.nextFree(refusedUpTo[level]);
                if (worker == null) {
                    break;
                }
                int partition = take(level, worker);
                if (partition < 0) {
                    refusedUpTo[level] = worker.turn;
                } else {
                    launcher.launch(partition, worker);
                    left--;
                }
            }
            if (left == 0 || waiting.isEmpty() || !cluster.hasFreeSlot()) {
                return NEVER;
            }
            if (level == allowed) {
                long until = waitEnd(nowMillis);
                if (until > nowMillis) {
                    return until;
                }
                allowed++;
                waitingSinceMillis = nowMillis;
            }
        }
    }

    private long waitEnd(long nowMillis) {
        long wait = waitMillis.get(allowed);
        if (allowed == HOST && wait > 0 && nowMillis < cluster.startUpEndMillis() && !byInputHost.isEmpty()) {
            waitingSinceMillis = NEVER;
            return cluster.startUpEndMillis();
        }
        boolean worthWaiting = switch (allowed) {
            case BEST -> anyWaiting(byWorker, cluster::hasWorker);
            case HOST ->
                anyWaiting(byInputHost, cluster::hasWorkerOnHost) || anyWaiting(byCacheHost, cluster::hasWorkerOnHost);
            default -> anyWaiting(byRack, cluster::hasWorkerOnRack);
        };
        waitingSinceMillis = Math.min(waitingSinceMillis, nowMillis);
        return worthWaiting ? waitingSinceMillis + wait : nowMillis;
    }

    private int take(int level, LiveExecutor worker) {
        if (level == BEST) {
            int partition = poll(byWorker.get(worker.id()));
            partition = partition >= 0 ? partition : poll(byInputHost.get(worker.host()));
            return partition >= 0 ? partition : poll(indifferent);
        }
        return poll(
                level == ANYWHERE
                        ? particular
                        : level == RACK ? byRack.get(worker.rack) : byCacheHost.get(worker.host()));
    }

    private int poll(@Nullable Deque<Integer> queue) {
        return queue != null && hasWaiting(queue) ? queue.remove() : -1;
    }

    private boolean hasWaiting(Deque<Integer> queue) {
        while (!queue.isEmpty() && !waiting.get(queue.element())) {
            queue.remove();
        }
        return !queue.isEmpty();
    }

    private boolean anyWaiting(Map<String, Deque<Integer>> queues, Predicate<String> isLive) {
        for (Iterator<Map.Entry<String, Deque<Integer>>> entries =
                        queues.entrySet().iterator();
                entries.hasNext(); ) {
            Map.Entry<String, Deque<Integer>> entry = entries.next();
            if (!hasWaiting(entry.getValue())) {
                entries.remove();
            } else if (isLive.test(entry.getKey())) {
                return true;
            }
        }
        return false;
    }

    private static void enqueue(Map<String, Deque<Integer>> queues, @Nullable String place, int partition) {
        if (place != null) {
            queues.computeIfAbsent(place, absent -> new ArrayDeque<>()).add(partition);
        }
    }
}
