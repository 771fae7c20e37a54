package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** Executor processes whose heap the data exceeds. No task is retried, so one that runs out of memory fails a test. */
@Timeout(300)
@DriverInThisJvm
class LargerThanMemoryIT {
    /** A value begins with its record's number. */
    private static byte[] value(long number, int bytes) {
        return ByteBuffer.allocate(bytes).putLong(number).array();
    }

    private static long numberOf(byte[] value) {
        return ByteBuffer.wrap(value).getLong();
    }

    private static long sumOf(Iterable<byte[]> values) {
        long sum = 0;
        for (byte[] value : values) {
            sum += numberOf(value);
        }
        return sum;
    }

    private static long sumBelow(long count) {
        return count * (count - 1) / 2;
    }

    private interface Sizes extends LongToIntFunction, Serializable {}

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class Cluster {
        JavaSparkContext sc;

        abstract int heapMib();

        @BeforeAll
        void start() {
            sc = new JavaSparkContext(new SparkConf()
                    .setAppName("larger than memory")
                    .setMaster("local-cluster[2,1," + heapMib() + "]")
                    .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
                    .set("spark.task.maxFailures", "1"));
        }

        @AfterAll
        void stop() {
            sc.close();
        }

        /** Keys come in a scrambled order. */
        JavaPairRDD<Long, byte[]> pairs(int count, int keys, int partitions, Sizes sizes) {
            return sc.parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
                    .flatMapToPair(part -> LongStream.range(
                                    (long) count * part / partitions, (long) count * (part + 1) / partitions)
                            .mapToObj(n -> new Tuple2<>(n * 7919 % keys, value(n, sizes.applyAsInt(n))))
                            .iterator());
        }
    }

    /** Each test puts about 200 MB through one task. */
    @Nested
    class InASmallHeap extends Cluster {
        private static final int COUNT = 400_000;

        @Override
        int heapMib() {
            return 64;
        }

        private JavaPairRDD<Long, byte[]> pairs(int keys) {
            return pairs(COUNT, keys, 2, n -> 500);
        }

        @Test
        void aSortGivesEveryKeyInOrder() {
            List<Long> inOrder = pairs(COUNT)
                    .sortByKey(true, 1)
                    .mapPartitions(sorted -> {
                        long next = 0;
                        while (sorted.hasNext() && sorted.next()._1() == next) {
                            next++;
                        }
                        return List.of(next).iterator();
                    })
                    .collect();

            assertThat(inOrder).containsExactly((long) COUNT);
        }

        @Test
        void aReductionKeepsOneValueOfEachKey() {
            long sum = pairs(COUNT / 2)
                    .reduceByKey((a, b) -> numberOf(a) < numberOf(b) ? a : b, 1)
                    .map(pair -> numberOf(pair._2()))
                    .reduce(Long::sum);

            assertThat(sum).isEqualTo(sumBelow(COUNT / 2));
        }

        @Test
        void groupsHoldEveryValue() {
            assertThat(pairs(COUNT / 10)
                            .groupByKey(1)
                            .map(group -> sumOf(group._2()))
                            .reduce(Long::sum))
                    .isEqualTo(sumBelow(COUNT));
        }

        @Test
        void aJoinMatchesEveryKey() {
            JavaPairRDD<Long, byte[]> side = pairs(COUNT / 2, COUNT / 2, 2, n -> 500);

            assertThat(side.join(side, 1)
                            .values()
                            .filter(both -> numberOf(both._1()) == numberOf(both._2()))
                            .count())
                    .isEqualTo(COUNT / 2);
        }

        @Test
        @Tag("slow")
        void oneKeyIsJoinedFromEitherSide() {
            JavaPairRDD<Long, String> one = sc.parallelizePairs(List.of(new Tuple2<>(0L, "one")));

            assertThat(one.join(pairs(1), 1).count()).isEqualTo(COUNT);
            assertThat(pairs(1).fullOuterJoin(one, 1).count()).isEqualTo(COUNT);
        }

        @Test
        @Tag("slow")
        void oneKeysGroupIsIteratedAndCachedButNotSerialised(@TempDir Path folder) {
            JavaPairRDD<Long, Iterable<byte[]>> group = pairs(1).groupByKey(1).cache();

            assertThat(group.map(only -> sumOf(only._2())).collect()).containsExactly(sumBelow(COUNT));
            String advice = "Reduce or flatten it first";
            assertThatThrownBy(() -> group.repartition(2).count()).hasMessageContaining(advice);
            assertThatThrownBy(() ->
                            group.values().persist(StorageLevel.DISK_ONLY()).count())
                    .hasMessageContaining(advice);
            assertThatThrownBy(() -> group.saveAsTextFile(folder.resolve("out").toString()))
                    .hasMessageContaining(advice);
        }

        @Test
        @Tag("slow")
        void aFewCombinersGrowAmongManyThatDoNot() {
            long sum = pairs(COUNT, COUNT, 1, n -> n < 20_000 ? 8 : 500)
                    .mapToPair(pair ->
                            new Tuple2<>(numberOf(pair._2()) < 20_000 ? pair._1() : -1 - pair._1() % 100, pair._2()))
                    .aggregateByKey(
                            new ArrayList<byte[]>(),
                            1,
                            (list, value) -> {
                                list.add(value);
                                return list;
                            },
                            (a, b) -> {
                                a.addAll(b);
                                return a;
                            })
                    .map(pair -> sumOf(pair._2()))
                    .reduce(Long::sum);

            assertThat(sum).isEqualTo(sumBelow(COUNT));
        }

        @Test
        @Tag("slow")
        void aSuddenRunOfHugeRecordsIsNoticed() {
            int count = 15_100;
            JavaPairRDD<Long, byte[]> pairs =
                    pairs(count, count, 1, n -> n < 15_000 ? 8 : 2_000_000).persist(StorageLevel.MEMORY_AND_DISK());

            assertThat(pairs.groupByKey(1).count()).isEqualTo(count);
            assertThat(pairs.reduceByKey((a, b) -> a, 1).count()).isEqualTo(count);
            assertThat(pairs.sortByKey(true, 1).count()).isEqualTo(count);
            assertThat(pairs.join(pairs, 1).count()).isEqualTo(count);
        }

        @Test
        @Tag("slow")
        void mapsWhoseLastValueIsLargeArePersisted() {
            JavaRDD<Map<Integer, String>> maps = pairs(1000, 1000, 1, n -> 8).map(pair -> {
                Map<Integer, String> map = new HashMap<>();
                IntStream.rangeClosed(0, 20).forEach(i -> map.put(i, "v".repeat(i < 20 ? 5 : 100_000)));
                return map;
            });

            assertThat(maps.persist(StorageLevel.MEMORY_AND_DISK()).count()).isEqualTo(1000);
            maps.unpersist();
        }

        @Test
        @Tag("slow")
        void objectsOfTheJdkAreCachedAsFarAsTheyFit() {
            JavaRDD<URI> uris =
                    pairs(200_000, 200_000, 1, n -> 8).map(pair -> URI.create("s:/" + "p".repeat(200) + pair._1()));

            assertThat(uris.cache().count()).isEqualTo(200_000);
            uris.unpersist();
        }

        @Test
        @Tag("slow")
        void largeKeysAreSorted() {
            assertThat(pairs(500, 500, 2, n -> 8)
                            .map(pair -> "k".repeat(200_000) + pair._1())
                            .sortBy(text -> text, true, 4)
                            .count())
                    .isEqualTo(500);
        }

        @Test
        void aPartitionIsPersistedAndReadBack() {
            JavaPairRDD<Long, byte[]> kept = pairs(COUNT, COUNT, 1, n -> 500).persist(StorageLevel.MEMORY_AND_DISK());

            assertThat(kept.count()).isEqualTo(COUNT);
            assertThat(kept.map(pair -> numberOf(pair._2())).reduce(Long::sum)).isEqualTo(sumBelow(COUNT));
        }
    }

    @Nested
    @Tag("slow")
    class AtTheDefaultHeap extends Cluster {
        private static final int HUGE = 200_000_000;

        @Override
        int heapMib() {
            return 1024;
        }

        private JavaPairRDD<Long, byte[]> oneHugeRecord() {
            return pairs(10, 10, 2, n -> n == 3 ? HUGE : 8);
        }

        private static int longest(JavaPairRDD<Long, byte[]> pairs) {
            return pairs.map(pair -> pair._2().length).reduce(Math::max);
        }

        @Test
        void aHugeRecordIsSortedAndCollected() {
            assertThat(oneHugeRecord().sortByKey(true, 2).values().collect())
                    .map(value -> value.length)
                    .hasSize(10)
                    .containsOnlyOnce(HUGE);
        }

        @Test
        void aHugeRecordIsReducedAndShuffledAgain() {
            assertThat(longest(oneHugeRecord().reduceByKey((a, b) -> a, 2).repartition(3)))
                    .isEqualTo(HUGE);
        }

        @Test
        void aHugeRecordIsCachedAtEachLevel() {
            for (StorageLevel level :
                    List.of(StorageLevel.MEMORY_ONLY(), StorageLevel.MEMORY_ONLY_SER(), StorageLevel.DISK_ONLY())) {
                JavaPairRDD<Long, byte[]> kept = oneHugeRecord().persist(level);
                kept.count();

                assertThat(longest(kept)).isEqualTo(HUGE);
            }
        }
    }

    /** In a smaller heap, an executor's own classes and the pieces on their way would decide what fits. */
    @Nested
    class WithBroadcasts extends Cluster {
        @Override
        int heapMib() {
            return 192;
        }

        @Test
        void aBroadcastMayTakeAThirdOfTheHeapAndALargerOneIsNamed() {
            Broadcast<long[]> fitting =
                    sc.broadcast(new Random(1).longs(8_000_000).toArray());
            assertThat(sc.parallelize(List.of(1, 2), 2)
                            .map(n -> fitting.value().length)
                            .collect())
                    .containsOnly(8_000_000);
            fitting.destroy();

            Broadcast<long[]> huge = sc.broadcast(new long[26_000_000]);
            assertThatThrownBy(() -> sc.parallelize(List.of(1), 1).foreach(n -> huge.value()))
                    .hasMessageContainingAll(huge + " does not fit", "spark.executor.memory");
        }
    }
}
