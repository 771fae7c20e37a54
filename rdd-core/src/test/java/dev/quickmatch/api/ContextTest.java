package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** What can be seen only from inside the executor's JVM, and the life of a context. */
@Timeout(60)
class ContextTest {
    private static final AtomicInteger CALLS = new AtomicInteger();
    private static final Set<Integer> STAGES = ConcurrentHashMap.newKeySet();
    private static final BlockingQueue<String> EVENTS = new LinkedBlockingQueue<>();

    private JavaSparkContext sc;

    static final class Report implements Serializable {
        final List<Object> connections = new ArrayList<>(List.of(new Object()));
    }

    @BeforeEach
    void reset() {
        CALLS.set(0);
        STAGES.clear();
        EVENTS.clear();
    }

    @AfterEach
    void stop() {
        if (sc != null) {
            sc.stop();
        }
    }

    private JavaPairRDD<Integer, Integer> counted(SparkConf conf) {
        sc = new JavaSparkContext("local[2]", "test", conf);
        return sc.parallelize(Operators.range(10), 2).mapToPair(n -> new Tuple2<>(n % 3, CALLS.incrementAndGet()));
    }

    private static <T> T noteStage(T value) {
        STAGES.add(TaskContext.get().stageId());
        return value;
    }

    @Test
    void aConfAnswersForASettingThatWasGivenUnderAnOlderName() {
        SparkConf conf = new SparkConf(false).set("spark.yarn.executor.memoryOverhead", "700");

        assertThat(conf.get("spark.executor.memoryOverhead")).isEqualTo("700");
    }

    @Test
    void nothingRunsBeforeAnActionAndAShuffleRunsOnce() {
        JavaPairRDD<Integer, Integer> sums = counted(new SparkConf()).reduceByKey(Integer::sum);
        assertThat(CALLS).hasValue(0);

        assertThat(sums.count() + sums.values().count()).isEqualTo(6);
        assertThat(CALLS).hasValue(10);
    }

    @Test
    void cachedPartitionsAreReusedUntilUnpersisted() {
        JavaPairRDD<Integer, Integer> cached = counted(new SparkConf()).cache();

        assertThat(cached.count() + cached.keys().count()).isEqualTo(20);
        assertThat(CALLS).hasValue(10);
        cached.unpersist().count();
        assertThat(CALLS).hasValue(20);
    }

    @Test
    void inputsPartitionedAlikeAreNotShuffledAgain() {
        JavaPairRDD<Integer, Integer> sums =
                counted(new SparkConf()).reduceByKey(Integer::sum).mapValues(ContextTest::noteStage);

        long count = sums.join(sums.groupByKey())
                .reduceByKey((a, b) -> a)
                .distinct()
                .map(ContextTest::noteStage)
                .count();

        assertThat(count).isEqualTo(3);
        assertThat(STAGES).hasSize(1);
    }

    @Test
    void aBadCaptureIsReportedWithItsLineAndItsFields() {
        Report report = new Report();
        JavaPairRDD<Integer, Integer> pairs = counted(new SparkConf());

        assertThatThrownBy(() -> pairs.map(pair -> report.connections.size()))
                .isInstanceOf(SparkException.class)
                .hasMessageContainingAll(
                        "Task not serializable",
                        "map at ContextTest.java:",
                        "ContextTest$Report.connections (java.lang.Object)");
    }

    @Test
    void aComparatorThatIsNotSerialisableIsReportedWithItsCast() {
        JavaPairRDD<Integer, Integer> pairs = counted(new SparkConf());

        assertThatThrownBy(() -> pairs.sortByKey((a, b) -> b - a))
                .hasMessageContainingAll("sortByKey at ContextTest.java:", "& Serializable");
    }

    @Test
    void anOversizedCollectNamesItsLineAndTheSetting() {
        JavaRDD<byte[]> large =
                counted(new SparkConf().set("spark.driver.maxResultSize", "1m")).map(pair -> new byte[150_000]);

        assertThatThrownBy(() -> large.collect())
                .hasMessageContainingAll("collect at ContextTest.java:", "spark.driver.maxResultSize (1 MiB)");
        assertThatThrownBy(() -> large.flatMap(
                                bytes -> Stream.generate(() -> bytes).iterator())
                        .collect())
                .hasMessageContaining("spark.driver.maxResultSize");
        assertThat(large.take(2)).hasSize(2);
    }

    @Test
    void aFailureInterruptsTheJobsOtherTasksAndCallsTheirListeners() throws InterruptedException {
        JavaPairRDD<Integer, Integer> pairs = counted(new SparkConf());

        assertThatThrownBy(() -> pairs.foreachPartition(records -> {
                    if (TaskContext.getPartitionId() == 0) {
                        throw new IllegalStateException(EVENTS.take());
                    }
                    TaskContext.get()
                            .addTaskCompletionListener(context -> EVENTS.add("completed"))
                            .addTaskFailureListener(
                                    (context, error) -> EVENTS.add("killed: " + context.isInterrupted()));
                    EVENTS.add("the other task is blocked");
                    new CountDownLatch(1).await();
                }))
                .hasRootCauseMessage("the other task is blocked");

        assertThat(List.of(EVENTS.take(), EVENTS.take())).containsExactly("killed: true", "completed");
    }

    @Test
    void anUnreachableShuffleLeavesTheDiskAndStoppingLeavesNothing(@TempDir Path folder) throws Exception {
        JavaPairRDD<Integer, Integer> pairs = counted(
                new SparkConf().set("spark.local.dir", folder.toString()).set("quickmatch.memory.budget", "0"));
        JavaPairRDD<Integer, Integer> shuffled = pairs.partitionBy(new HashPartitioner(2));
        shuffled.count();
        File own = folder.toFile().listFiles()[0];
        assertThat(own.list()).hasSize(2);
        assertThat(shuffled.count()).isEqualTo(10);

        shuffled = null;
        while (own.list().length > 0) {
            System.gc();
        }
        sc.stop();

        assertThat(folder).isEmptyDirectory();
        assertThatThrownBy(pairs::count).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void sharedFilesAreFoundByTheirAlias(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("data.txt"), "hello");

        JavaRDD<String> read = counted(new SparkConf().set("spark.files", file + "#alias"))
                .map(pair -> Files.readString(Path.of(SparkFiles.get("alias"))));

        assertThat(read.first()).isEqualTo("hello");
    }

    @ParameterizedTest
    @ValueSource(strings = {"k8s://host:443", "mesos://host:5050", "local[", "Local"})
    void anUnsupportedMasterIsRefusedWithTheSupportedOnes(String master) {
        assertThatThrownBy(() -> new JavaSparkContext(master, "test"))
                .isInstanceOf(SparkException.class)
                .hasMessageContainingAll(master, "local[K]", "local-cluster", "spark://", "yarn");
    }

    @Test
    void aSecondContextIsRefusedWithTheLineOfTheFirst() {
        counted(new SparkConf());

        assertThatThrownBy(() -> new JavaSparkContext("local", "second"))
                .hasMessageContaining("JavaSparkContext at ContextTest.java:");
    }
}
