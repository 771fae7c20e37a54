package dev.quickmatch.benchmarks.floor;

import dev.quickmatch.benchmarks.input.Generated;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import scala.Tuple2;

/** The floor's shuffle of objects. It copies nothing, so it is quicker than any engine's can be. */
public final class Exchange<T> {
    private final List<List<List<T>>> byProducer;

    /** Makes the records on two threads, and deals them to buckets. */
    public Exchange(long seed, int count, Generated.Maker<T> maker, int buckets, ToIntFunction<T> hash) {
        byProducer = TwoThreads.map(Generated.PARTITIONS, partition -> {
            List<List<T>> dealt = new ArrayList<>();
            while (dealt.size() < buckets) {
                dealt.add(new ArrayList<>());
            }
            Generated.part(seed, count, partition, Generated.PARTITIONS, maker)
                    .forEachRemaining(record -> dealt.get(Math.floorMod(hash.applyAsInt(record), buckets))
                            .add(record));
            return dealt;
        });
    }

    /** A new list, in the order of the producers. */
    public List<T> bucket(int bucket) {
        List<T> records = new ArrayList<>();
        byProducer.forEach(dealt -> records.addAll(dealt.get(bucket)));
        return records;
    }

    public static <K, V> Map<K, List<V>> grouped(List<Tuple2<K, V>> pairs) {
        Map<K, List<V>> groups = new HashMap<>();
        pairs.forEach(pair ->
                groups.computeIfAbsent(pair._1(), key -> new ArrayList<>(2)).add(pair._2()));
        return groups;
    }
}
