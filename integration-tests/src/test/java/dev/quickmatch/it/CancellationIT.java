package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cancelled job gives back all that it took. */
class CancellationIT extends OnExecutorProcesses {
    @BeforeEach
    void oneSmallExecutor() throws Exception {
        cluster(1, 2, "quickmatch.memory.budget=4m");
    }

    @Test
    void cancellingAGroupInterruptsItsTasksAndNoOthers(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        Future<Long> spared = kilobytesThenPause(journal, 1).countAsync();
        sc.setJobGroup("doomed", "", true);
        Future<Long> doomed = kilobytesThenPause(journal, 1).countAsync();
        sc.clearJobGroup();
        journal.await("paused", 2);

        sc.cancelJobGroup("doomed");

        assertThatThrownBy(doomed::get).hasMessageContaining("cancelled");
        journal.await("interrupted");
        journal.resume();
        assertThat(spared.get()).isEqualTo(1);
        assertThat(journal.entries("interrupted")).hasSize(1);
    }

    @Test
    void theFilesOfCancelledTasksAreDeleted(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        Set<Path> before = localFiles();
        Future<Long> shuffle = kilobytesThenPause(journal, 8_000).repartition(2).countAsync();
        Future<Long> cache = kilobytesThenPause(journal, 8_000)
                .persist(StorageLevel.DISK_ONLY())
                .countAsync();
        journal.await("paused", 2);
        assertThat(localFilesSince(before)).hasSize(2);

        shuffle.cancel(true);
        cache.cancel(true);
        awaitIdle();

        assertThat(localFilesSince(before)).isEmpty();
    }

    @Test
    void theMemoryOfACancelledTaskIsFreeForTheNext(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        JavaRDD<byte[]> mostOfTheBudget = kilobytesThenPause(journal, 3_000).persist(StorageLevel.MEMORY_ONLY_SER());
        Future<Long> cancelled = mostOfTheBudget.countAsync();
        journal.await("paused");

        cancelled.cancel(true);
        awaitIdle();
        journal.resume();
        mostOfTheBudget.count();
        mostOfTheBudget.count();

        assertThat(journal.entries("paused")).as("computations").hasSize(2);
    }

    @Test
    void aCancelledSaveLeavesNoFolder(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        Path output = folder.resolve("output");
        JavaRDD<Integer> lines = numbers(600, 6).map(n -> {
            if (n == 450 || n == 550) {
                journal.pause("paused");
            }
            return n;
        });
        Future<?> save = CompletableFuture.runAsync(() -> lines.saveAsTextFile(output.toString()));
        journal.await("paused", 2);
        assertThat(SavedFolder.attemptsAtParts(folder)).isGreaterThanOrEqualTo(4);

        sc.cancelAllJobs();

        assertThatThrownBy(save::get).hasCauseInstanceOf(SparkException.class);
        assertThat(output).doesNotExist();
        assertThat(SavedFolder.attemptsAtParts(folder)).isZero();
    }

    /** One partition, whose task pauses at its last record. */
    private JavaRDD<byte[]> kilobytesThenPause(Journal journal, int count) {
        return numbers(count, 1).map(n -> {
            if (n == count - 1) {
                try {
                    journal.pause("paused");
                } catch (InterruptedException e) {
                    journal.note("interrupted");
                    throw e;
                }
            }
            return new byte[1_000];
        });
    }
}
