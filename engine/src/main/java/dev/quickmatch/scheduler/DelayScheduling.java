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
    record Preference(List<LiveExecutor> executors, List<String> hosts) {}

    /** Starts a task. It must take the executor's slot, and remove the partition from the waiting ones. */
    interface Launcher {
        void launch(int partition, LiveExecutor executor);
    }

    private final LiveExecutors executors;
    private final List<Long> waitMillis;

    /**
     * The waiting partitions, shared with the {@link StageRun}. The queues may hold partitions that no longer wait;
     * those are skipped.
     */
    private final BitSet waiting;

    private final Map<String, Deque<Integer>> byExecutor = new HashMap<>();
    private final Map<String, Deque<Integer>> byInputHost = new HashMap<>();
    private final Map<String, Deque<Integer>> byCacheHost = new HashMap<>();
    private final Map<String, Deque<Integer>> byRack = new HashMap<>();
    private final Deque<Integer> withoutPreference = new ArrayDeque<>();
    private final Deque<Integer> withPreference = new ArrayDeque<>();

    /**
     * For each level, the {@link LiveExecutor#turn} up to which free executors have found no task. They are not offered
     * any again.
     */
    private final long[] refusedUpTo = new long[ANYWHERE + 1];

    private int allowed = BEST;
    private long waitingSinceMillis = NEVER;

    DelayScheduling(LiveExecutors executors, List<Long> waitMillis, BitSet waiting) {
        this.executors = executors;
        this.waitMillis = waitMillis;
        this.waiting = waiting;
    }

    void add(int partition, Preference preference) {
        Arrays.fill(refusedUpTo, 0);
        for (LiveExecutor executor : preference.executors()) {
            enqueue(byExecutor, executor.id(), partition);
            enqueue(byCacheHost, executor.host(), partition);
            enqueue(byRack, executor.rack, partition);
        }
        for (String host : preference.hosts()) {
            enqueue(byInputHost, host, partition);
            enqueue(byRack, executors.rackOf(host), partition);
        }
        (preference.executors().isEmpty() && preference.hosts().isEmpty() ? withoutPreference : withPreference)
                .add(partition);
    }

    /** Fills up to {@code most} slots. Returns the time at which the next level opens, or {@link #NEVER}. */
    long assign(long nowMillis, int most, Launcher launcher) {
        int left = most;
        for (int level = BEST; ; level++) {
            while (left > 0 && !waiting.isEmpty()) {
                LiveExecutor executor = executors.nextFree(refusedUpTo[level]);
                if (executor == null) {
                    break;
                }
                int partition = take(level, executor);
                if (partition < 0) {
                    refusedUpTo[level] = executor.turn;
                } else {
                    launcher.launch(partition, executor);
                    left--;
                }
            }
            if (left == 0 || waiting.isEmpty() || !executors.hasFreeSlot()) {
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
        if (allowed == HOST && wait > 0 && nowMillis < executors.startUpEndMillis() && !byInputHost.isEmpty()) {
            waitingSinceMillis = NEVER;
            return executors.startUpEndMillis();
        }
        boolean worthWaiting = switch (allowed) {
            case BEST -> anyWaiting(byExecutor, executors::isUsable);
            case HOST ->
                anyWaiting(byInputHost, executors::hasUsableOnHost)
                        || anyWaiting(byCacheHost, executors::hasUsableOnHost);
            default -> anyWaiting(byRack, executors::hasUsableOnRack);
        };
        waitingSinceMillis = Math.min(waitingSinceMillis, nowMillis);
        return worthWaiting ? waitingSinceMillis + wait : nowMillis;
    }

    private int take(int level, LiveExecutor executor) {
        if (level == BEST) {
            int partition = poll(byExecutor.get(executor.id()));
            partition = partition >= 0 ? partition : poll(byInputHost.get(executor.host()));
            return partition >= 0 ? partition : poll(withoutPreference);
        }
        return poll(
                level == ANYWHERE
                        ? withPreference
                        : level == RACK ? byRack.get(executor.rack) : byCacheHost.get(executor.host()));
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
