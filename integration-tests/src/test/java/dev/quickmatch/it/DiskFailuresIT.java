package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.Tuple2;

/** Executors' own files are damaged, or cannot be written. */
class DiskFailuresIT extends OnExecutorProcesses {
    private static final Path PRLIMIT = Path.of("/usr/bin/prlimit");
    private static final int RECORDS = 12_000;
    private static final int PAYLOAD_BYTES = 1_000;

    enum Damage {
        DELETED,
        CUT_SHORT,
        /** One bit in the middle of the file, and one at its end. */
        CORRUPT;

        void apply(Path file) throws IOException {
            byte[] bytes = Files.readAllBytes(file);
            switch (this) {
                case DELETED -> Files.delete(file);
                case CUT_SHORT -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
                case CORRUPT -> {
                    bytes[bytes.length / 2] ^= 1;
                    bytes[bytes.length - 1] ^= 1;
                    Files.write(file, bytes);
                }
            }
        }
    }

    private final List<Long> limited = new ArrayList<>();

    @BeforeEach
    void twoExecutorsWithLessMemoryThanData() throws Exception {
        cluster(2, 1, "spark.excludeOnFailure.enabled=false", "quickmatch.memory.budget=2m");
    }

    @AfterEach
    void liftLimits() {
        limited.forEach(pid -> limitFiles(pid, "unlimited"));
        limited.clear();
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedShuffleFileIsRecomputed(Damage damage, @TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        Set<Path> before = localFiles();
        JavaPairRDD<Integer, byte[]> shuffled = pairs(journal, 4).partitionBy(new HashPartitioner(3));
        shuffled.count();

        damage.apply(localFilesSince(before).get(0));

        assertIntact(shuffled);
        assertThat(journal.entries("compute")).hasSizeBetween(5, 7);
    }

    @Test
    void aShuffleSurvivesTheLossOfAllItsFiles(@TempDir Path folder) throws Exception {
        Set<Path> before = localFiles();
        JavaPairRDD<Integer, byte[]> shuffled = pairs(Journal.in(folder), 24).partitionBy(new HashPartitioner(1));
        shuffled.count();

        damageAll(Damage.DELETED, localFilesSince(before));

        assertIntact(shuffled);
    }

    @ParameterizedTest
    @EnumSource
    void damagedCacheFilesAreRecomputedAndCachedAgain(Damage damage, @TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        Set<Path> before = localFiles();
        JavaPairRDD<Integer, byte[]> cached = pairs(journal, 3).persist(StorageLevel.DISK_ONLY());
        cached.count();

        damageAll(damage, localFilesSince(before));

        assertIntact(cached);
        assertIntact(cached);
        assertThat(journal.entries("compute")).hasSize(6);
    }

    @ParameterizedTest
    @EnumSource
    void aTaskWhoseSpillIsDamagedRunsAgain(Damage damage, @TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        JavaPairRDD<Integer, byte[]> sorted =
                pairs(journal, 2).repartitionAndSortWithinPartitions(new HashPartitioner(1));
        sorted.count();
        Set<Path> before = localFiles();
        Future<List<Integer>> job = sorted.map(pair -> {
                    if (pair._1() == 0) {
                        journal.pause("merge");
                    }
                    return checkedKey(pair);
                })
                .collectAsync();
        journal.await("merge");

        damageAll(damage, localFilesSince(before));
        journal.resume();

        assertThat(job.get()).isEqualTo(range(RECORDS));
        assertThat(journal.entries("merge")).hasSize(2);
    }

    @Test
    void aJobSucceedsThoughOneExecutorsDiskIsFull(@TempDir Path folder) throws Exception {
        Journal journal = Journal.in(folder);
        long full = executorPids().get(0);
        fillDisk(full);

        assertIntact(pairs(journal, 4).persist(StorageLevel.DISK_ONLY()).sortByKey(true, 3));
        assertThat(journal.entries("compute")).anyMatch(entry -> entry.pid() == full);
    }

    @Test
    void whenEveryDiskIsFullTheJobNamesTheSettingAndLeavesNoFiles(@TempDir Path folder) throws Exception {
        Set<Path> before = localFiles();
        JavaPairRDD<Integer, byte[]> shuffled = pairs(Journal.in(folder), 2).partitionBy(new HashPartitioner(2));
        executorPids().forEach(this::fillDisk);

        assertThatThrownBy(shuffled::count)
                .isInstanceOf(SparkException.class)
                .hasMessageContainingAll("Cannot write", "spark.local.dir");
        awaitIdle();
        assertThat(localFilesSince(before)).isEmpty();

        liftLimits();
        assertIntact(shuffled);
    }

    private JavaPairRDD<Integer, byte[]> pairs(Journal journal, int partitions) {
        return noting(journal, "compute", numbers(RECORDS, partitions)).mapToPair(n -> new Tuple2<>(n, payload(n)));
    }

    private static byte[] payload(int key) {
        byte[] bytes = new byte[PAYLOAD_BYTES];
        new Random(key).nextBytes(bytes);
        return bytes;
    }

    /** -1 if the value is wrong. */
    private static int checkedKey(Tuple2<Integer, byte[]> pair) {
        return Arrays.equals(pair._2(), payload(pair._1())) ? pair._1() : -1;
    }

    private static void assertIntact(JavaPairRDD<Integer, byte[]> pairs) {
        JavaRDD<Integer> keys = pairs.map(DiskFailuresIT::checkedKey);
        assertThat(keys.collect().stream().sorted().toList()).isEqualTo(range(RECORDS));
    }

    private static void damageAll(Damage damage, List<Path> files) throws IOException {
        assertThat(files).isNotEmpty();
        for (Path file : files) {
            damage.apply(file);
        }
    }

    private List<Long> executorPids() {
        return numbers(2, 2).map(n -> pid()).collect();
    }

    /** A limit on the size of files makes writes fail partway, as a full disk does. */
    private void fillDisk(long pid) {
        assumeTrue(Files.isExecutable(PRLIMIT), "needs prlimit");
        limited.add(pid);
        limitFiles(pid, "20000");
    }

    private static void limitFiles(long pid, String bytes) {
        Command.Result result = Command.of(PRLIMIT, "--pid", executor(pid).pid(), "--fsize=" + bytes + ":")
                .run();
        assertThat(result.exitCode()).as("%s", result).isZero();
    }
}
