package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the program can no longer reach is freed. */
@Timeout(60)
class CleanUpTest {
    private static WeakReference<Object> executorsCopy = new WeakReference<>(null);

    @TempDir
    Path folder;

    private JavaSparkContext start(String... settings) {
        SparkConf conf = new SparkConf()
                .set("spark.local.dir", folder + "/local")
                .set("spark.cleaner.periodicGC.interval", "50ms");
        for (int i = 0; i < settings.length; i += 2) {
            conf.set(settings[i], settings[i + 1]);
        }
        return new JavaSparkContext("local[2]", "test", conf);
    }

    private static int filesIn(File root) {
        File[] children = root.listFiles();
        return children == null
                ? (root.isFile() ? 1 : 0)
                : Arrays.stream(children).mapToInt(CleanUpTest::filesIn).sum();
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(10);
        }
    }

    @Test
    void anUnreachableRddLeavesTheCache() throws InterruptedException {
        try (JavaSparkContext sc = start()) {
            JavaRDD<Integer> child =
                    sc.parallelize(Operators.range(1000)).cache().map(n -> n);
            child.count();
            System.gc();
            assertThat(sc.statusTracker().getExecutorInfos()[0].cacheSize()).isPositive();
            assertThat(child.count()).isEqualTo(1000);

            child = null;

            await(() -> sc.statusTracker().getExecutorInfos()[0].cacheSize() == 0);
            assertThat(sc.getPersistentRDDs()).isEmpty();
        }
    }

    @Test
    void anUnreachableBroadcastLeavesTheExecutor() throws InterruptedException {
        try (JavaSparkContext sc = start()) {
            readInATask(sc);
            assertThat(sc.parallelize(List.of(1)).count()).isOne();

            await(() -> executorsCopy.get() == null);
        }
    }

    private static void readInATask(JavaSparkContext sc) {
        Broadcast<int[]> shared = sc.broadcast(new int[1000]);
        int[] state = {0};
        sc.parallelize(List.of(1), 1)
                .foreach(n -> executorsCopy = new WeakReference<>(state[0] == 0 ? shared.value() : null));
        assertThat(executorsCopy.get()).isNotNull().isNotSameAs(shared.value());
    }

    @Test
    void aCheckpointFreesTheShufflesAndCheckpointsBehindIt() throws InterruptedException {
        try (JavaSparkContext sc = start(
                "quickmatch.memory.budget",
                "0",
                "spark.cleaner.referenceTracking.cleanCheckpoints",
                "true",
                "spark.checkpoint.dir",
                folder + "/kept")) {
            JavaRDD<Integer> current = sc.parallelize(Operators.range(10), 1);
            for (int round = 0; round < 5; round++) {
                current = current.repartition(1).map(n -> n + 1);
                current.checkpoint();
                current.count();
            }

            File own = folder.resolve("kept").toFile().listFiles()[0];
            await(() -> filesIn(folder.resolve("local").toFile()) == 0 && own.list().length == 1);
            assertThat(current.first()).isEqualTo(5);
        }
    }
}
