package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Data that outlives its executor: in the shared store, or with another executor. */
class SharedStoreIT extends OnExecutorProcesses {
    private static final String FALLBACK = "spark.storage.decommission.fallbackStorage.path=";

    private void awaitExecutors(int count) throws Exception {
        Await.until(count + " executors are left", () -> sc.statusTracker().getExecutorInfos().length == count);
    }

    private static List<Path> files(Path store, String prefix) {
        return Stream.of(store.toFile().listFiles())
                .flatMap(folder -> Stream.of(folder.listFiles()))
                .filter(file -> file.getName().startsWith(prefix))
                .map(File::toPath)
                .sorted()
                .toList();
    }

    private static void damage(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        Files.write(file, bytes);
    }

    /** With a record that is larger than a page, and text that does not compress away. */
    private JavaRDD<String> texts(int partitions) {
        return numbers(60_000, partitions)
                .map(n -> "text " + new Random(n).nextLong() + "-".repeat(n == 7 ? 3 << 20 : n % 90));
    }

    /** Leaves each of two executors with map outputs and cached partitions. */
    private static <T> JavaRDD<T> onBoth(Journal journal, JavaRDD<T> records) {
        return records.mapPartitions(all -> {
            journal.note("map");
            journal.await("map", 2);
            return all;
        });
    }

    private void dynamic(String... settings) throws Exception {
        start(
                2,
                1,
                Stream.concat(
                                Stream.of(settings),
                                Stream.of(
                                        "spark.executor.maxNumFailures=1",
                                        "spark.dynamicAllocation.enabled=true",
                                        "spark.dynamicAllocation.initialExecutors=2",
                                        "spark.dynamicAllocation.schedulerBacklogTimeout=0",
                                        "spark.dynamicAllocation.executorIdleTimeout=2s",
                                        "spark.reducer.maxSizeInFlight=1m"))
                        .toArray(String[]::new));
    }

    @Test
    @UsesCluster
    void offHeapPartitionsOnHdfsOutliveEveryExecutor(TestCluster hadoop, @TempDir Path folder) throws Exception {
        var store = hadoop.hdfs().makeQualified(new org.apache.hadoop.fs.Path(hadoop.unique("store")));
        cluster(2, 1, "spark.tachyonStore.url=" + store);
        Journal journal = Journal.in(folder);
        LongAccumulator computed = sc.sc().longAccumulator();
        JavaRDD<String> cached = noting(
                        journal, "compute", onBoth(journal, texts(4)).repartition(4))
                .map(text -> {
                    computed.add(1);
                    return text;
                })
                .persist(StorageLevel.OFF_HEAP());
        List<String> before = cached.collect();

        for (long pid : journal.entries("map").stream()
                .map(Journal.Entry::pid)
                .distinct()
                .toList()) {
            kill(pid);
        }

        assertThat(cached.collect().equals(before)).isTrue();
        assertThat(journal.entries("map")).hasSize(4);
        assertThat(journal.entries("compute")).hasSize(4);
        assertThat(computed.value()).isEqualTo(60_000);
        FileStatus own = hadoop.hdfs().listStatus(store)[0];
        assertThat(own.getPermission()).hasToString("rwx------");
        cached.unpersist();
        Await.until("only the lease is left", () -> hadoop.hdfs().listStatus(own.getPath()).length == 1);
        stop();
        assertThat(hadoop.hdfs().listStatus(store)).isEmpty();
    }

    @Test
    void theLastIdleExecutorLeavesItsDataInTheStoreAndOnlyWhatIsDamagedThereIsRecomputed(@TempDir Path folder)
            throws Exception {
        Path store = folder.resolve("store");
        dynamic(FALLBACK + store.toUri(), "spark.io.encryption.enabled=true", "spark.shuffle.compress=false");
        Journal journal = Journal.in(folder);
        JavaRDD<String> shuffled = onBoth(journal, texts(4)).repartition(3);
        JavaRDD<String> cached = noting(journal, "cache", texts(4)).cache();
        JavaRDD<String> checkpoint = texts(1);
        checkpoint.rdd().localCheckpoint();
        JavaRDD<String> all = shuffled.union(cached).union(checkpoint);
        List<String> before = all.collect();

        awaitExecutors(0);
        assertThat(all.collect().equals(before)).isTrue();
        assertThat(journal.entries("map")).hasSize(4);
        assertThat(journal.entries("cache")).hasSize(4);

        List<Path> partitions = files(store, "rdd-" + cached.id() + "-");
        assertThat(Files.readString(partitions.get(0), StandardCharsets.ISO_8859_1))
                .doesNotContain("text ");
        damage(partitions.get(1));
        Files.delete(partitions.get(3));
        damage(files(store, "shuffle-").get(0));
        assertThat(all.collect().equals(before)).isTrue();
        assertThat(journal.partitions("cache").subList(4, 6)).containsExactlyInAnyOrder(4, 6);
        assertThat(journal.entries("map")).hasSizeBetween(5, 7);
        stop();
        assertThat(store).isEmptyDirectory();
    }

    @Test
    void withoutAStoreAnIdleExecutorLeavesItsDataWithTheOther(@TempDir Path folder) throws Exception {
        dynamic();
        Journal journal = Journal.in(folder);
        JavaRDD<String> cached = onBoth(journal, texts(2)).cache();
        JavaRDD<String> all = noting(journal, "shuffle", cached).repartition(3).union(cached);
        List<String> before = all.collect();

        awaitExecutors(1);

        assertThat(all.collect().equals(before)).isTrue();
        assertThat(journal.entries("map")).hasSize(2);
        assertThat(journal.entries("shuffle")).hasSize(2);
    }

    static final class Parsed implements Serializable {
        private static final long serialVersionUID = 1L;

        transient String text = "parsed";
    }

    @Test
    @Tag("slow")
    void cachedObjectsThatACopyWouldChangeAreNotHandedOverUnasked(@TempDir Path folder) throws Exception {
        dynamic("spark.dynamicAllocation.cachedExecutorIdleTimeout=2s", "spark.dynamicAllocation.minExecutors=1");
        JavaRDD<Parsed> cached =
                onBoth(Journal.in(folder), numbers(2, 2)).map(n -> new Parsed()).cache();
        cached.count();

        awaitExecutors(1);

        assertThat(cached.map(parsed -> parsed.text).collect()).containsExactly("parsed", "parsed");
    }

    @Test
    void aStoreThatCannotBeUsedIsNamedAtTheStart() {
        stop();
        SparkConf conf = new SparkConf()
                .setMaster("local")
                .setAppName("store")
                .set("spark.tachyonStore.url", "tachyon://127.0.0.1:1");

        assertThatThrownBy(() -> new JavaSparkContext(conf))
                .hasMessageContainingAll("Cannot make a folder in tachyon://", "alluxio://");
    }
}
