package dev.quickmatch.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chooses which partitions to read in one task. */
public final class Coalescing {
    private Coalescing() {}

    /**
     * Groups of about equal size, each in rising order. Partitions that are in one place stay together, and if none
     * has a place, each group is a run of neighbours.
     *
     * @param places for each partition, where it is cheap to read
     */
    public static Op.Gather groups(List<List<String>> places, int most) {
        Map<String, List<Integer>> byPlace = new LinkedHashMap<>();
        for (int partition = 0; partition < places.size(); partition++) {
            String leastUsed = places.get(partition).stream()
                    .min(Comparator.comparingInt(
                            place -> byPlace.getOrDefault(place, List.of()).size()))
                    .orElse("");
            byPlace.computeIfAbsent(leastUsed, absent -> new ArrayList<>()).add(partition);
        }
        int[] order = byPlace.values().stream()
                .flatMap(List::stream)
                .mapToInt(Integer::intValue)
                .toArray();
        int[][] groups = new int[Math.min(most, order.length)][];
        for (int i = 0; i < groups.length; i++) {
            groups[i] = Arrays.copyOfRange(order, (int) ((long) i * order.length / groups.length), (int)
                    ((i + 1L) * order.length / groups.length));
            Arrays.sort(groups[i]);
        }
        return new Op.Gather(groups);
    }
}
