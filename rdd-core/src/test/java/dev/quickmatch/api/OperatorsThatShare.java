package dev.quickmatch.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.apache.spark.Accumulator;
import org.apache.spark.AccumulatorParam;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkException;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.DoubleAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** Accumulators, broadcasts, added files, and jobs that run beside their caller. */
public interface OperatorsThatShare extends OperatorsFixture {
    final class Longest implements AccumulatorParam<String> {
        @Override
        public String addInPlace(String total, String other) {
            return other.length() > total.length() ? other : total;
        }

        @Override
        public String zero(String initialValue) {
            return "";
        }
    }

    final class Unmergeable extends LongAccumulator {
        @Override
        public Unmergeable copy() {
            return new Unmergeable();
        }

        @Override
        public void merge(AccumulatorV2<Long, Long> other) {
            throw new ArithmeticException("no merging");
        }
    }

    private static void failOnce(boolean now) {
        if (now && TaskContext.get().attemptNumber() == 0) {
            throw new IllegalStateException("once");
        }
    }

    @Test
    default void updatesCountOnceThoughTasksAreRetried() {
        LongAccumulator mapped = sc().sc().longAccumulator();
        CollectionAccumulator<Integer> keys = sc().sc().collectionAccumulator();

        JavaPairRDD<Integer, Integer> sums = keyed(90, 3)
                .mapValues(n -> {
                    mapped.add(1);
                    failOnce(n == 59);
                    return n;
                })
                .reduceByKey(Integer::sum);
        sums.foreach(pair -> {
            keys.add(pair._1());
            failOnce(pair._1() == 1);
        });

        assertThat(sums.count()).isEqualTo(3);
        assertThat(mapped.value()).isEqualTo(90);
        assertThat(keys.value()).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    default void aCachedPartitionsUpdatesCountThoughTheTaskThatCachedItFailed() {
        DoubleAccumulator both = sc().sc().doubleAccumulator();
        JavaRDD<Integer> kept = numbers(10, 2)
                .map(n -> {
                    both.add(1);
                    return n;
                })
                .persist(StorageLevel.DISK_ONLY());

        kept.foreach(n -> {
            both.add(100);
            failOnce(n == 7);
        });

        assertThat(both.value()).isEqualTo(1010);
    }

    @Test
    default void classicAccumulatorsAddInTasksAndAreReadOnTheDriver() {
        Accumulator<Integer> sum = sc().accumulator(5);
        Accumulator<String> longest = sc().accumulator("x", new Longest());

        numbers(101, 3).foreach(n -> {
            sum.add(n);
            longest.add(n.toString());
        });

        assertThat(sum.value()).isEqualTo(5055);
        assertThat(longest.value()).isEqualTo("100");
        assertThatThrownBy(() -> numbers(1, 1).map(n -> sum.value()).count())
                .hasRootCauseInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    default void aMistakeWithAnAccumulatorFailsOnlyItsJob() {
        LongAccumulator unregistered = new LongAccumulator();
        Unmergeable unmergeable = new Unmergeable();

        assertThatThrownBy(() -> numbers(1, 1).foreach(n -> unregistered.add(1)))
                .hasMessageContaining("not registered");
        sc().sc().register(unmergeable);
        assertThatThrownBy(() -> numbers(1, 1).foreach(n -> unmergeable.add(1))).hasRootCauseMessage("no merging");
        assertThat(numbers(1, 1).count()).isOne();
    }

    @Test
    default void aBroadcastOfManyPiecesArrivesWholeAndOnceOnEachExecutor() {
        byte[] bytes = new byte[9_000_000];
        new Random(1).nextBytes(bytes);
        Broadcast<byte[]> shared = sc().broadcast(bytes);

        List<Tuple2<String, Integer>> seen = numbers(8, 8)
                .map(n -> new Tuple2<>(
                        SparkEnv.get().executorId() + ":" + Arrays.hashCode(shared.value()),
                        System.identityHashCode(shared.value())))
                .distinct()
                .collect();

        assertThat(seen)
                .map(Tuple2::_1)
                .doesNotHaveDuplicates()
                .allMatch(text -> text.endsWith(":" + Arrays.hashCode(bytes)));
    }

    @Test
    default void addedFilesReachTasksAsTheyWereAtTheCall(@TempDir Path folder) throws IOException {
        Path script = Files.writeString(
                Files.createDirectories(folder.resolve("my tools/bin")).resolve("greet"), "#!/bin/sh\necho hello\n");
        assertThatThrownBy(() -> sc().addFile(folder + "/my tools")).hasMessageContaining("addFile(path, true)");

        sc().addFile(folder + "/my tools", true);
        Files.delete(script);

        assertThat(numbers(4, 4)
                        .map(n -> new String(
                                new ProcessBuilder(SparkFiles.get("my tools/bin/greet"))
                                        .start()
                                        .getInputStream()
                                        .readAllBytes(),
                                UTF_8))
                        .collect())
                .containsOnly("hello\n");
    }

    @Test
    default void anAsynchronousActionCanBeWatchedAndCancelled() throws Exception {
        JavaFutureAction<Void> stuck = numbers(1, 1).foreachAsync(n -> new CountDownLatch(1).await());
        int job = stuck.jobIds().get(0);
        assertThat(sc().statusTracker().getActiveJobIds()).contains(job);

        assertThat(stuck.cancel(true)).isTrue();

        assertThatThrownBy(stuck::get).isInstanceOf(CancellationException.class);
        assertThat(numbers(5, 5).takeAsync(4).get()).containsExactly(0, 1, 2, 3);
        while (sc().statusTracker().getJobInfo(job).status() != JobExecutionStatus.FAILED) {
            Thread.onSpinWait();
        }
    }

    @Test
    default void groupsAndTagsCancelOnlyTheirOwnJobs() throws Exception {
        JavaRDD<Integer> endless =
                numbers(1, 1).flatMap(n -> Stream.generate(() -> n).iterator());
        sc().setJobGroup("nightly", "reports");
        JavaFutureAction<Long> grouped = endless.countAsync();
        String seen = numbers(1, 1)
                .map(n -> TaskContext.get().getLocalProperty("spark.job.description"))
                .first();
        sc().clearJobGroup();
        sc().addJobTag("draft");
        JavaFutureAction<Long> tagged = endless.countAsync();
        sc().clearJobTags();

        sc().cancelJobGroup("nightly", "by the operator");
        assertThatThrownBy(grouped::get)
                .hasCauseInstanceOf(SparkException.class)
                .hasMessageContaining("cancelled by the operator");
        assertThat(tagged.isDone()).isFalse();
        sc().cancelJobsWithTag("draft");

        assertThatThrownBy(tagged::get).hasMessageContaining("tag draft");
        assertThat(seen).isEqualTo("reports");
        assertThat(sc().statusTracker().getJobIdsForGroup("nightly")).hasSize(2);
    }
}
