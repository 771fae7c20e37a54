package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.shuffle.MapOutputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which executor holds each map output of one shuffle. */
final class ShuffleLocations {
    private static final int END = -1;

    private final int shuffle;
    private final @Nullable LiveExecutor[] holders;

    /** The id of the next task when each output was recorded. Tasks with lower ids were told of an earlier holder. */
    private final long[] recordedAt;

    /** The id of the next task when each map task first succeeded, or {@link TaskAttempt#NEVER}. */
    private final long[] firstRecordedAt;

    /**
     * Each holder's outputs as a linked list, so that forgetting them needs no scan: thousands of reducers may report
     * one loss.
     */
    private final Map<String, Integer> firstOfHolder = new HashMap<>();

    private final int[] nextOfHolder;

    /** Every file of the shared store that has held some of its outputs. */
    final List<String> files = new ArrayList<>(0);

    private final BitSet missing = new BitSet();
    private long version;

    ShuffleLocations(int shuffle, int maps) {
        this.shuffle = shuffle;
        this.holders = new LiveExecutor[maps];
        this.recordedAt = new long[maps];
        this.firstRecordedAt = new long[maps];
        Arrays.fill(firstRecordedAt, TaskAttempt.NEVER);
        this.nextOfHolder = new int[maps];
        missing.set(0, maps);
    }

    boolean isComplete() {
        return missing.isEmpty();
    }

    /** A copy of the set of map tasks whose output is missing. */
    BitSet missing() {
        return (BitSet) missing.clone();
    }

    Stream<LiveExecutor> holders() {
        return firstOfHolder.values().stream().map(map -> requireNonNull(holders[map]));
    }

    long firstRecordedAt(int map) {
        return firstRecordedAt[map];
    }

    /** Rises with every change. */
    long version() {
        return version;
    }

    /** Returns whether this is the first time that the output was computed. */
    boolean record(int map, LiveExecutor holder, long nextTaskId) {
        if (holders[map] == null) {
            holders[map] = holder;
            recordedAt[map] = nextTaskId;
            link(map, holder.id());
            missing.clear(map);
            version++;
        }
        boolean first = firstRecordedAt[map] == TaskAttempt.NEVER;
        if (first) {
            firstRecordedAt[map] = nextTaskId;
        }
        return first;
    }

    /** The map tasks whose output it holds, in rising order. */
    List<Integer> mapsOf(LiveExecutor holder) {
        return IntStream.iterate(
                        firstOfHolder.getOrDefault(holder.id(), END), map -> map != END, map -> nextOfHolder[map])
                .sorted()
                .boxed()
                .toList();
    }

    boolean isHeldBy(LiveExecutor holder) {
        return firstOfHolder.containsKey(holder.id());
    }

    /** Those of the outputs that one holder still has go to the other. */
    void move(Set<Integer> maps, LiveExecutor from, LiveExecutor to, long nextTaskId) {
        List<Integer> held = mapsOf(from);
        firstOfHolder.remove(from.id());
        for (int map : held) {
            if (maps.contains(map)) {
                holders[map] = to;
                recordedAt[map] = nextTaskId;
                version++;
            }
            link(map, requireNonNull(holders[map]).id());
        }
    }

    /** Forgets the executor's outputs that the given task could know of. Returns whether there were any. */
    boolean forget(String executor, long asOfTask) {
        long before = version;
        for (int map = Objects.requireNonNullElse(firstOfHolder.remove(executor), END), next; map != END; map = next) {
            next = nextOfHolder[map];
            if (recordedAt[map] > asOfTask) {
                link(map, executor);
            } else {
                holders[map] = null;
                missing.set(map);
                version++;
            }
        }
        return version > before;
    }

    /**
     * As {@link DataLocations#moveTo}. The lists are rebuilt from the holders, since the error may have left a change
     * half done.
     */
    void moveTo(LiveExecutors executors) {
        firstOfHolder.clear();
        for (int map = 0; map < holders.length; map++) {
            LiveExecutor before = holders[map];
            LiveExecutor holder = before == null || before.isStored() ? before : executors.find(before.id());
            holders[map] = holder;
            missing.set(map, holder == null);
            if (holder != null) {
                link(map, holder.id());
            }
        }
    }

    private void link(int map, String holder) {
        nextOfHolder[map] = Objects.requireNonNullElse(firstOfHolder.put(holder, map), END);
    }

    MapOutputs snapshot() {
        Map<LiveExecutor, Integer> indexes = new LinkedHashMap<>();
        int[] holderOfMap = new int[holders.length];
        for (int map = 0; map < holders.length; map++) {
            LiveExecutor holder = holders[map];
            holderOfMap[map] = holder == null ? -1 : indexes.computeIfAbsent(holder, absent -> indexes.size());
        }
        return new MapOutputs(
                shuffle,
                indexes.keySet().stream().map(executor -> executor.peer).toList(),
                holderOfMap);
    }
}
