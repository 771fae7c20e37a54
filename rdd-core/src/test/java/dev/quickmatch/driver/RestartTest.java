package dev.quickmatch.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The event loop runs out of heap or stack. */
@Timeout(60)
class RestartTest {
    private static final AtomicInteger COMPUTED = new AtomicInteger();
    private static final Semaphore STARTED = new Semaphore(0);

    private final JavaSparkContext sc = new JavaSparkContext(
            new SparkConf().setMaster("local[1]").setAppName("restart").set("spark.ui.enabled", "false"));

    @AfterEach
    void stop() {
        sc.stop();
    }

    /** Returns when the event that threw has been run again, and has passed. */
    private void throwInLoop(Error error, int times) {
        AtomicInteger left = new AtomicInteger(times);
        CompletableFuture<Boolean> passed = new CompletableFuture<>();
        sc.sc().driver().coordinator().tell(scheduler -> {
            if (left.getAndDecrement() > 0) {
                throw error;
            }
            passed.complete(true);
        });
        passed.join();
    }

    private Future<Void> jobThatTakesTheOnlySlot() throws InterruptedException {
        Future<Void> job = sc.parallelize(List.of(1), 1).foreachAsync(n -> {
            STARTED.release();
            Thread.sleep(Long.MAX_VALUE);
        });
        STARTED.acquire();
        return job;
    }

    @Test
    void runningJobsFailWithTheRemedyAndTheirTasksEnd() throws Exception {
        Future<Void> first = jobThatTakesTheOnlySlot();
        throwInLoop(new OutOfMemoryError("Java heap space"), 3);
        assertThatThrownBy(first::get).hasMessageContaining("--driver-memory");

        Future<Void> second = jobThatTakesTheOnlySlot();
        throwInLoop(new StackOverflowError(), 1);
        assertThatThrownBy(second::get).hasMessageContaining("-Xss");

        assertThat(sc.statusTracker().getExecutorInfos()[0].numRunningTasks()).isZero();
        assertThat(sc.parallelize(List.of(1, 2), 2).count()).isEqualTo(2);
        assertThat(sc.statusTracker().getActiveJobIds()).isEmpty();
        assertThat(sc.statusTracker().getActiveStageIds()).isEmpty();
    }

    @Test
    void mapOutputsAndCachedPartitionsAreKept() {
        COMPUTED.set(0);
        JavaRDD<Integer> counted = sc.parallelize(List.of(1, 2, 3), 3).map(n -> {
            COMPUTED.incrementAndGet();
            return n;
        });
        JavaRDD<Integer> both =
                counted.repartition(2).union(counted.map(n -> -n).cache());
        List<Integer> before = both.collect();

        throwInLoop(new InternalError(new OutOfMemoryError()), 3);

        assertThat(both.collect()).isEqualTo(before);
        assertThat(COMPUTED).hasValue(6);
    }
}
