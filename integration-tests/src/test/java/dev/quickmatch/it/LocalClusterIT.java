package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.api.Operators;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
class LocalClusterIT extends Operators {
    @Override
    protected SparkConf conf() {
        return new SparkConf()
                .setMaster("local-cluster[2,1,384]")
                .set("spark.locality.wait", "100ms")
                .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1");
    }

    private static long pid() {
        return ProcessHandle.current().pid();
    }

    private JavaRDD<Integer> numbers(int count, int partitions) {
        return sc.parallelize(IntStream.range(0, count).boxed().toList(), partitions);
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
}
