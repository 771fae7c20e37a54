package dev.quickmatch.scheduler;

import dev.quickmatch.shuffle.MapOutputs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which executor holds each map output of one shuffle. */
final class ShuffleLocations {
    private final int shuffle;
    private final @Nullable Worker[] holders;

    /** The id of the next task when each output was recorded. Tasks below it were told of an older place. */
    private final long[] recordedAt;

    /** The map tasks that have ever succeeded. */
    private final BitSet computed = new BitSet();

    private int missing;
    private long version;

    ShuffleLocations(int shuffle, int maps) {
        this.shuffle = shuffle;
        this.holders = new Worker[maps];
        this.recordedAt = new long[maps];
        this.missing = maps;
    }

    boolean isComplete() {
        return missing == 0;
    }

    BitSet missing() {
        BitSet maps = new BitSet();
        IntStream.range(0, holders.length).filter(map -> holders[map] == null).forEach(maps::set);
        return maps;
    }

    Stream<Worker> holders() {
        return Arrays.stream(holders).filter(Objects::nonNull).distinct();
    }

    /** Rises with every change. */
    long version() {
        return version;
    }

    /** Returns whether this is the first time that the output was computed. */
    boolean record(int map, Worker holder, long nextTaskId) {
        if (holders[map] == null) {
            holders[map] = holder;
            recordedAt[map] = nextTaskId;
            missing--;
            version++;
        }
        boolean first = !computed.get(map);
        computed.set(map);
        return first;
    }

    /** Forgets the executor's outputs that the given task could know of. Returns whether there were any. */
    boolean forget(String executor, long asOfTask) {
        int before = missing;
        for (int map = 0; map < holders.length; map++) {
            Worker holder = holders[map];
            if (holder != null && holder.id().equals(executor) && recordedAt[map] <= asOfTask) {
                holders[map] = null;
                missing++;
                version++;
            }
        }
        return missing > before;
    }

    MapOutputs snapshot() {
        Map<Worker, Integer> indexes = new LinkedHashMap<>();
        int[] holderOfMap = new int[holders.length];
        for (int map = 0; map < holders.length; map++) {
            Worker holder = holders[map];
            holderOfMap[map] = holder == null ? -1 : indexes.computeIfAbsent(holder, absent -> indexes.size());
        }
        return new MapOutputs(
                shuffle, indexes.keySet().stream().map(worker -> worker.peer).toList(), holderOfMap);
    }
}
