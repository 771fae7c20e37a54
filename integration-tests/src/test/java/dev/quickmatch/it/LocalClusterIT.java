package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.api.Operators;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** The operators on two executor processes, and what only processes can show. */
@DriverInThisJvm
class LocalClusterIT extends Operators {
    @Override
    protected SparkConf conf() {
        return new SparkConf()
                .setMaster("local-cluster[2,1,384]")
                .set("spark.locality.wait", "100ms")
                .set("spark.excludeOnFailure.enabled", "false")
                .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1");
    }

    private static long pid() {
        return ProcessHandle.current().pid();
    }

    @Test
    void aPipeFindsAddedFilesInItsWorkingFolder(@TempDir Path folder) throws Exception {
        sc().addFile(Files.writeString(folder.resolve("shout.sh"), "#!/bin/sh\ntr a-z A-Z\n")
                .toString());
        JavaRDD<String> words = sc().parallelize(List.of("a", "b"), 2);

        assertThat(words.pipe("./shout.sh").collect()).containsExactly("A", "B");
        assertThat(words.pipe(List.of("sh", "-c", "cat|./shout.sh"), Map.of(), true, 8192)
                        .collect())
                .containsExactly("A", "B");
        assertThat(words.pipe("ls pom.xml").collect()).as("the driver's folder").containsOnly("pom.xml");
    }

    @Test
    void killingAnExecutorInTheMiddleOfAShuffleChangesNothing(@TempDir Path folder) throws Exception {
        String victimFile = folder.resolve("victim").toString();
        JavaPairRDD<Integer, Iterable<Integer>> groups = numbers(60_000, 6).groupBy(n -> n % 100, 4);

        Map<Integer, Iterable<Integer>> answer = groups.mapValues(group -> {
                    if (TaskContext.getPartitionId() == 2 && !Files.exists(Path.of(victimFile))) {
                        Files.writeString(Path.of(victimFile), Long.toString(pid()));
                        Runtime.getRuntime().halt(137);
                    }
                    return group;
                })
                .collectAsMap();

        assertThat(answer).isEqualTo(IntStream.range(0, 60_000).boxed().collect(Collectors.groupingBy(n -> n % 100)));
        long victim = Long.parseLong(Files.readString(Path.of(victimFile)));
        Await.until(
                "the executor is replaced",
                () -> numbers(8, 8)
                                .map(n -> pid())
                                .distinct()
                                .filter(pid -> pid != victim)
                                .count()
                        == 2);
    }

    @Test
    void aCachedPartitionIsFetchedFromItsHolderAndNotRecomputed() throws Exception {
        JavaRDD<Tuple2<Long, String>> cached = numbers(30_000, 1)
                .map(n -> new Tuple2<>(pid(), "x".repeat(100) + n))
                .cache();
        long holder = cached.first()._1();

        // Each task is busy for longer than the other waits for the holder.
        JavaRDD<List<Long>> reads = cached.union(cached).glom().map(all -> {
            Thread.sleep(500);
            return List.of(
                    pid(),
                    all.stream()
                            .filter(record -> record._1() == holder)
                            .map(Tuple2::_2)
                            .distinct()
                            .count());
        });

        Await.until("another executor reads the partition", () -> {
            List<List<Long>> readers = reads.collect();
            assertThat(readers).allMatch(read -> read.get(1) == 30_000);
            return readers.stream().anyMatch(read -> read.get(0) != holder);
        });
    }

    /** Its hash differs between JVMs, though not within one. */
    record Stamped(int number) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Stamped key && key.number == number;
        }

        @Override
        public int hashCode() {
            return number + (int) pid();
        }
    }

    @Test
    void aKeyWhoseHashDiffersBetweenJvmsFailsWithItsClassNamed() {
        assertThatThrownBy(() ->
                        numbers(10, 2).map(n -> new Stamped(n % 2)).distinct().count())
                .hasMessageContainingAll("LocalClusterIT$Stamped", "hashCode");
    }

    @Test
    void coalesceKeepsEachCachedPartitionWithItsHolder() throws Exception {
        Await.until("each executor holds half", () -> {
            JavaRDD<Long> holders = numbers(8, 8)
                    .map(n -> {
                        Thread.sleep(50);
                        return pid();
                    })
                    .cache();
            if (!List.copyOf(holders.countByValue().values()).equals(List.of(4L, 4L))) {
                return false;
            }
            assertThat(holders.coalesce(2).glom().collect())
                    .hasSize(2)
                    .allMatch(group -> Set.copyOf(group).size() == 1);
            return true;
        });
    }

    @Test
    void aClassOfAnAddedJarLoadsOnEveryExecutor() {
        sc.addJar(Checkout.JOBS_JAR.toString());

        assertThat(numbers(4, 4)
                        .map(n -> Thread.currentThread().getContextClassLoader().getResources("jobs/CountWords.class"))
                        .map(found -> Collections.list(found).toString())
                        .collect())
                .allMatch(urls -> urls.contains("/added-"));
    }
}
