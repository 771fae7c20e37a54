package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.it.Journal.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** Executors that die, and tasks that throw. */
class FailuresIT extends OnExecutorProcesses {
    @BeforeEach
    void twoExecutors() throws Exception {
        cluster(2, 1, "spark.excludeOnFailure.enabled=false", "spark.reducer.maxSizeInFlight=64k");
    }

    @Test
    void onlyTheMapOutputsAndCachedPartitionsThatWereLostAreRecomputed(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        JavaRDD<Integer> shuffled = noting(journal, "map", numbers(600, 6)).repartition(3);
        JavaRDD<Integer> cached = noting(journal, "cache", numbers(600, 6)).cache();
        List<Integer> before = shuffled.collect();
        cached.count();
        long victim = journal.await("map").pid();

        kill(victim);

        assertThat(shuffled.collect()).isEqualTo(before);
        assertThat(cached.collect()).isEqualTo(range(600));
        for (String event : List.of("map", "cache")) {
            List<Entry> entries = journal.entries(event);
            List<Integer> lost = entries.stream()
                    .filter(entry -> entry.pid() == victim)
                    .map(Entry::partition)
                    .toList();
            assertThat(lost).as(event).hasSizeBetween(1, 5);
            assertThat(entries.subList(6, entries.size()))
                    .as(event)
                    .extracting(Entry::partition)
                    .containsExactlyInAnyOrderElementsOf(lost);
        }
    }

    @Test
    void aReplicatedPartitionIsReadFromItsReplica(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        JavaRDD<Integer> inMemory = noting(journal, "compute", numbers(600, 4)).persist(StorageLevel.MEMORY_ONLY_2());
        JavaRDD<Integer> onDisk = noting(journal, "compute", numbers(600, 4)).persist(StorageLevel.DISK_ONLY_2());
        inMemory.count();
        onDisk.count();

        kill(journal.await("compute").pid());

        assertThat(inMemory.collect()).isEqualTo(range(600));
        assertThat(onDisk.collect()).isEqualTo(range(600));
        assertThat(journal.entries("compute")).hasSize(8);
    }

    @Test
    void aFetchThatFailsMidwayIsRepeatedEvenIfTheFunctionSwallowsTheException(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        Future<List<Integer>> job = noting(journal, "map", numbers(4_000, 2))
                .mapToPair(n -> new Tuple2<>(n, "x".repeat(1_000) + n))
                .partitionBy(new HashPartitioner(1))
                .mapPartitions(pairs -> {
                    List<Integer> keys = new ArrayList<>(List.of(pairs.next()._1()));
                    journal.pause("reduce");
                    try {
                        pairs.forEachRemaining(pair -> keys.add(pair._1()));
                    } catch (RuntimeException e) {
                        journal.note("swallowed");
                    }
                    return keys.iterator();
                })
                .collectAsync();
        long reducer = journal.await("reduce").pid();

        kill(journal.entries("map").stream()
                .map(Entry::pid)
                .filter(pid -> pid != reducer)
                .findAny()
                .orElseThrow());
        journal.resume();

        assertThat(job.get()).isEqualTo(range(4_000));
        assertThat(journal.entries("swallowed")).hasSize(1);
    }

    @Test
    void accumulatorsCountOnceThoughTasksThrowAndTheirOutputIsLost(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        LongAccumulator cached = sc.sc().longAccumulator();
        LongAccumulator mapped = sc.sc().longAccumulator();
        LongAccumulator reduced = sc.sc().longAccumulator();
        JavaRDD<Integer> source = counting(cached, numbers(600, 4)).cache();
        Future<Long> job = counting(reduced, counting(mapped, source).repartition(4))
                .glom()
                .map(all -> {
                    if (TaskContext.getPartitionId() == 0 && TaskContext.get().attemptNumber() == 0) {
                        throw new IOException("a first attempt");
                    }
                    journal.pause("reduce");
                    return all;
                })
                .countAsync();

        kill(journal.await("reduce", 2).get(0).pid());
        journal.resume();

        assertThat(job.get()).isEqualTo(4);
        assertThat(List.of(cached.value(), mapped.value(), reduced.value())).containsOnly(600L);
    }

    private static <T> JavaRDD<T> counting(LongAccumulator count, JavaRDD<T> records) {
        return records.map(record -> {
            count.add(1);
            return record;
        });
    }

    @Test
    void operatorsThatDependOnOrderGiveTheSameRecordsAfterALoss(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        List<Tuple2<Integer, Long>> faultFree = dependingOnOrder().collect();
        Future<List<Tuple2<Integer, Long>>> job = dependingOnOrder()
                .mapPartitions(all -> {
                    if (TaskContext.getPartitionId() >= 3) {
                        journal.pause("halfway");
                    }
                    return all;
                })
                .collectAsync();

        kill(journal.await("halfway").pid());
        journal.resume();

        assertThat(job.get()).hasSizeGreaterThan(5_000).isEqualTo(faultFree);
    }

    private JavaPairRDD<Integer, Long> dependingOnOrder() {
        JavaRDD<Integer> sample = numbers(20_000, 4).repartition(5).sample(false, 0.7, 1);
        return sample.repartition(8).randomSplit(new double[] {2, 1}, 2)[0].zipWithIndex();
    }

    @Test
    void aTaskThatKeepsFailingReportsItsFirstCauseAndTheContextStaysUsable() {
        JavaRDD<Integer> failing = numbers(1, 1).map(n -> {
            int attempt = TaskContext.get().attemptNumber();
            throw new IllegalStateException("attempt " + attempt, new IOException("root " + attempt));
        });

        assertThatThrownBy(failing::count)
                .isInstanceOf(SparkException.class)
                .hasMessageContainingAll("failed 4 times", "attempt 0")
                .hasRootCauseMessage("root 0");
        assertThat(numbers(100, 4).repartition(2).count()).isEqualTo(100);
    }
}
