package dev.quickmatch.scheduler;

import dev.quickmatch.plan.Stage;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the executors and the shared store hold: map outputs and cached partitions. */
final class DataLocations {
    private static final class Cached {
        CacheLevel level;

        /** Whether a lost partition cannot be recomputed. */
        boolean irreplaceable;

        /** The holders of each partition that has any. */
        final Map<Integer, List<LiveExecutor>> holders = new HashMap<>();

        /** The id of the next task when each partition got its first holder. */
        final Map<Integer, Long> firstHeldAt = new HashMap<>();

        /** The partitions whose accumulator updates have been merged. */
        final BitSet counted = new BitSet();

        /**
         * The partitions that each lost executor had, until a new executor takes its place. The earliest loss is first.
         */
        final Map<LiveExecutor, List<Integer>> lostPartitions = new LinkedHashMap<>();

        /**
         * The new executor to which each such partition should move, though a survivor may have recomputed it
         * meanwhile.
         */
        final Map<Integer, LiveExecutor> newOwners = new HashMap<>();

        Cached(CacheLevel level) {
            this.level = level;
        }
    }

    private final Map<Integer, ShuffleLocations> shuffles = new HashMap<>();
    private final Map<Integer, Cached> cached = new HashMap<>();

    ShuffleLocations ofShuffle(int shuffle, Stage mapStage) {
        return shuffles.computeIfAbsent(shuffle, absent -> new ShuffleLocations(shuffle, mapStage.partitions()));
    }

    Collection<ShuffleLocations> shuffles() {
        return shuffles.values();
    }

    /** Null unless a job has needed it, and the program can still reach it. */
    @Nullable
    ShuffleLocations find(int shuffle) {
        return shuffles.get(shuffle);
    }

    void dropShuffle(int shuffle) {
        shuffles.remove(shuffle);
    }

    boolean holdsAnything(LiveExecutor executor) {
        return shuffles.values().stream().anyMatch(shuffle -> shuffle.isHeldBy(executor))
                || cached.values().stream()
                        .flatMap(known -> known.holders.values().stream())
                        .anyMatch(holders -> holders.contains(executor));
    }

    /** By shuffle. */
    Map<Integer, List<Integer>> mapsOf(LiveExecutor executor) {
        Map<Integer, List<Integer>> maps = new TreeMap<>();
        shuffles.forEach((id, shuffle) -> {
            if (shuffle.isHeldBy(executor)) {
                maps.put(id, shuffle.mapsOf(executor));
            }
        });
        return maps;
    }

    Map<BlockId, CacheLevel> blocksOf(LiveExecutor executor) {
        Map<BlockId, CacheLevel> blocks = new LinkedHashMap<>();
        cached.forEach((rdd, known) -> known.holders.forEach((partition, holders) -> {
            if (holders.contains(executor)) {
                blocks.put(new BlockId(rdd, partition), known.level);
            }
        }));
        return blocks;
    }

    void persist(int rdd, CacheLevel level) {
        cached.computeIfAbsent(rdd, absent -> new Cached(level)).level = level;
    }

    /** Forgets the RDD. Returns whether it was persisted. */
    boolean unpersist(int rdd) {
        return cached.remove(rdd) != null;
    }

    /** Null unless the RDD is persisted. */
    @Nullable
    CacheLevel level(int rdd) {
        Cached known = cached.get(rdd);
        return known == null ? null : known.level;
    }

    /** The persisted RDDs. */
    Set<Integer> rdds() {
        return cached.keySet();
    }

    void markIrreplaceable(int rdd) {
        Cached known = cached.get(rdd);
        if (known != null) {
            known.irreplaceable = true;
        }
    }

    boolean isIrreplaceable(int rdd) {
        Cached known = cached.get(rdd);
        return known != null && known.irreplaceable;
    }

    Stream<LiveExecutor> holders(int rdd) {
        Cached known = cached.get(rdd);
        return known == null
                ? Stream.empty()
                : known.holders.values().stream().flatMap(List::stream).distinct();
    }

    int cachedPartitions(int rdd) {
        Cached known = cached.get(rdd);
        return known == null ? 0 : known.holders.size();
    }

    List<LiveExecutor> holders(int rdd, int partition) {
        Cached known = cached.get(rdd);
        return known == null ? List.of() : known.holders.getOrDefault(partition, List.of());
    }

    /** Whether this is the first computation of the block, and so the one that accumulators count. */
    boolean countOnce(BlockId block) {
        Cached known = cached.get(block.rdd());
        if (known == null) {
            return true;
        }
        boolean first = !known.counted.get(block.partition());
        known.counted.set(block.partition());
        return first;
    }

    /** The id of the next task when the block got its first holder, or {@link TaskAttempt#NEVER}. */
    long firstHeldAt(BlockId block) {
        Cached known = cached.get(block.rdd());
        return known == null ? TaskAttempt.NEVER : known.firstHeldAt.getOrDefault(block.partition(), TaskAttempt.NEVER);
    }

    void blockChanged(BlockId block, LiveExecutor holder, boolean present, long nextTaskId) {
        Cached known = cached.get(block.rdd());
        if (known == null) {
            return;
        }
        List<LiveExecutor> holders = known.holders.computeIfAbsent(block.partition(), absent -> new ArrayList<>(1));
        holders.removeIf(other -> other.id().equals(holder.id()));
        if (present) {
            holders.add(holder);
            known.firstHeldAt.putIfAbsent(block.partition(), nextTaskId);
        } else if (holders.isEmpty()) {
            known.holders.remove(block.partition());
        }
    }

    /**
     * Notes which cached partitions belonged to a lost executor, for its replacement. Call it before {@link #forget}.
     */
    void rememberLostPartitions(LiveExecutor lost) {
        for (Cached known : cached.values()) {
            List<Integer> own = known.holders.entrySet().stream()
                    .filter(held -> known.newOwners.containsKey(held.getKey())
                            ? known.newOwners.get(held.getKey()) == lost
                            : held.getValue().equals(List.of(lost)))
                    .map(Map.Entry::getKey)
                    .toList();
            if (!own.isEmpty()) {
                known.lostPartitions.put(lost, own);
            }
        }
    }

    /**
     * Gives a new executor the cached partitions of the earliest lost one. Otherwise the survivors would keep the extra
     * work for good, and the new executor would have none.
     */
    void assignLostPartitions(LiveExecutor replacement) {
        for (Cached known : cached.values()) {
            Iterator<List<Integer>> earliest = known.lostPartitions.values().iterator();
            if (earliest.hasNext()) {
                earliest.next().forEach(partition -> known.newOwners.put(partition, replacement));
                earliest.remove();
            }
        }
    }

    @Nullable
    LiveExecutor newOwner(int rdd, int partition) {
        Cached known = cached.get(rdd);
        return known == null || known.newOwners.isEmpty() ? null : known.newOwners.get(partition);
    }

    void forget(LiveExecutor lost) {
        cached.values().forEach(known -> known.newOwners.values().removeIf(lost::equals));
        shuffles.values().forEach(shuffle -> shuffle.forget(lost.id(), Long.MAX_VALUE));
        cached.values()
                .forEach(
                        known -> known.holders.values().removeIf(holders -> holders.remove(lost) && holders.isEmpty()));
    }

    /**
     * For a restarted scheduler: replaces each holder with the given executor of the same id, and forgets what the rest
     * held.
     */
    void moveTo(LiveExecutors executors) {
        shuffles.values().forEach(shuffle -> shuffle.moveTo(executors));
        for (Cached known : cached.values()) {
            known.lostPartitions.clear();
            known.newOwners.clear();
            known.holders.replaceAll((partition, holders) -> holders.stream()
                    .flatMap(holder -> Stream.ofNullable(holder.isStored() ? holder : executors.find(holder.id())))
                    .collect(Collectors.toCollection(ArrayList::new)));
            known.holders.values().removeIf(List::isEmpty);
        }
    }
}
