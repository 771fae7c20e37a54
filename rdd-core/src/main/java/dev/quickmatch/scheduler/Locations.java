package dev.quickmatch.scheduler;

import dev.quickmatch.plan.Stage;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the executors hold: map outputs and cached partitions. */
final class Locations {
    private final Map<Integer, ShuffleLocations> shuffles = new HashMap<>();

    /** For each persisted dataset, the holders of each partition that has any. */
    private final Map<Integer, Map<Integer, List<Worker>>> cached = new HashMap<>();

    ShuffleLocations ofShuffle(int shuffle, Stage mapStage) {
        return shuffles.computeIfAbsent(shuffle, absent -> new ShuffleLocations(shuffle, mapStage.partitions()));
    }

    void dropShuffle(int shuffle) {
        shuffles.remove(shuffle);
    }

    void persist(int dataset) {
        cached.putIfAbsent(dataset, new HashMap<>());
    }

    /** Returns whether it was persisted. */
    boolean unpersist(int dataset) {
        return cached.remove(dataset) != null;
    }

    boolean isPersisted(int dataset) {
        return cached.containsKey(dataset);
    }

    int cachedPartitions(int dataset) {
        return cached.getOrDefault(dataset, Map.of()).size();
    }

    List<Worker> holders(int dataset, int partition) {
        Map<Integer, List<Worker>> partitions = cached.get(dataset);
        return partitions == null ? List.of() : partitions.getOrDefault(partition, List.of());
    }

    void blockChanged(BlockId block, Worker holder, boolean present) {
        Map<Integer, List<Worker>> partitions = cached.get(block.dataset());
        if (partitions == null) {
            return;
        }
        List<Worker> holders = partitions.computeIfAbsent(block.partition(), absent -> new ArrayList<>(1));
        holders.remove(holder);
        if (present) {
            holders.add(holder);
        } else if (holders.isEmpty()) {
            partitions.remove(block.partition());
        }
    }

    void forget(Worker lost) {
        shuffles.values().forEach(shuffle -> shuffle.forget(lost.id(), Long.MAX_VALUE));
        cached.values()
                .forEach(partitions ->
                        partitions.values().removeIf(holders -> holders.remove(lost) && holders.isEmpty()));
    }
}
