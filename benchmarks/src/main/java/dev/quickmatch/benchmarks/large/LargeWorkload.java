package dev.quickmatch.benchmarks.large;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** The programs, each with its full size. Their partitions are few, so that each exceeds a 512 MiB heap. */
public enum LargeWorkload {
    SORT(5),
    REDUCE(5),
    GROUP(5),
    JOIN(5),
    HOTKEY(2),
    PERSIST(3);

    /** Begins the line of output that has the nanoseconds. */
    public static final String TIME_MARK = "nanos ";

    private static final int MAPS = 40;
    private static final int REDUCERS = 8;
    private static final int GROUP_SIZE = 10;

    private final int gigabytes;

    LargeWorkload(int gigabytes) {
        this.gigabytes = gigabytes;
    }

    /** Takes a workload's constant and its bytes. It throws if the answer is wrong. */
    public static void main(String[] args) {
        long count = Math.max(1, Long.parseLong(args[1]) / Records.BYTES / GROUP_SIZE) * GROUP_SIZE;
        try (JavaSparkContext sc = new JavaSparkContext()) {
            long start = System.nanoTime();
            valueOf(args[0]).run(sc, count);
            System.out.println(TIME_MARK + (System.nanoTime() - start));
        }
    }

    public long fullBytes() {
        return gigabytes * 1_000_000_000L;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private void run(JavaSparkContext sc, long count) {
        switch (this) {
            case SORT -> sort(sc, new Records(count, count));
            case REDUCE -> reduce(sc, new Records(count, count / 2));
            case GROUP -> group(sc, new Records(count, count / GROUP_SIZE));
            case JOIN -> join(sc, new Records(count / 2, count / 2));
            case HOTKEY -> group(sc, new Records(count, 1));
            case PERSIST -> persist(sc, new Records(count, count));
        }
    }

    /** A sorted partition's first and last keys. */
    private record Span(long first, long last, Tally tally) implements Serializable {}

    private static void sort(JavaSparkContext sc, Records records) {
        List<Span> spans = records.in(sc, MAPS)
                .sortByKey(true, REDUCERS)
                .mapPartitions(pairs -> spanOf(pairs, records).iterator())
                .collect();
        for (int i = 1; i < spans.size(); i++) {
            checkOrder(spans.get(i - 1).last(), spans.get(i).first());
        }
        spans.stream().map(Span::tally).reduce(Tally.NONE, Tally::plus).expect(records.count(), 0, records.count());
    }

    private static List<Span> spanOf(Iterator<Tuple2<Long, byte[]>> pairs, Records records) {
        if (!pairs.hasNext()) {
            return List.of();
        }
        Tuple2<Long, byte[]> first = pairs.next();
        long last = first._1();
        Tally tally = Tally.of(records.check(last, first._2()));
        while (pairs.hasNext()) {
            Tuple2<Long, byte[]> pair = pairs.next();
            checkOrder(last, pair._1());
            last = pair._1();
            tally = tally.plus(Tally.of(records.check(last, pair._2())));
        }
        return List.of(new Span(first._1(), last, tally));
    }

    private static void checkOrder(long earlier, long later) {
        if (earlier >= later) {
            throw new IllegalStateException("Key " + earlier + " came before " + later);
        }
    }

    /** Keeps the later of each key's two records, which lie in different map tasks. */
    private static void reduce(JavaSparkContext sc, Records records) {
        JavaPairRDD<Long, byte[]> latest =
                records.in(sc, MAPS).reduceByKey((a, b) -> Records.numberOf(a) > Records.numberOf(b) ? a : b, REDUCERS);
        tally(latest, records).expect(records.keys(), records.keys(), records.count());
    }

    private static void group(JavaSparkContext sc, Records records) {
        records.in(sc, MAPS)
                .groupByKey(REDUCERS)
                .map(group -> {
                    long count = 0;
                    long sum = 0;
                    for (byte[] value : group._2()) {
                        count++;
                        sum += records.check(group._1(), value);
                    }
                    return new Tally(1, count, sum);
                })
                .fold(Tally.NONE, Tally::plus)
                .expect(records.keys(), 0, records.count());
    }

    private static void join(JavaSparkContext sc, Records side) {
        side.in(sc, MAPS / 2)
                .join(side.in(sc, MAPS / 2), REDUCERS)
                .map(pair -> {
                    side.check(pair._1(), pair._2()._1());
                    return Tally.of(side.check(pair._1(), pair._2()._2()));
                })
                .fold(Tally.NONE, Tally::plus)
                .expect(side.count(), 0, side.count());
    }

    private static void persist(JavaSparkContext sc, Records records) {
        LongAccumulator computed = sc.sc().longAccumulator();
        JavaPairRDD<Long, byte[]> kept = records.in(sc, 1)
                .mapPartitionsToPair(pairs -> {
                    computed.add(1);
                    return pairs;
                })
                .persist(StorageLevel.MEMORY_AND_DISK());
        kept.count();
        tally(kept, records).expect(records.count(), 0, records.count());
        if (computed.sum() != 1) {
            throw new IllegalStateException("The persisted partition was computed " + computed.sum() + " times");
        }
    }

    private static Tally tally(JavaPairRDD<Long, byte[]> pairs, Records records) {
        return pairs.map(pair -> Tally.of(records.check(pair._1(), pair._2()))).fold(Tally.NONE, Tally::plus);
    }
}
