package dev.quickmatch.driver.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.application.Driver;
import dev.quickmatch.driver.operations.Actions;
import dev.quickmatch.driver.operations.Partitions;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Sources;
import dev.quickmatch.history.History;
import dev.quickmatch.history.StageRecord;
import dev.quickmatch.plan.Op;
import dev.quickmatch.storage.CacheLevel;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The event loop runs out of heap or stack. */
@Timeout(60)
class RestartTest {
    private static final AtomicInteger COMPUTED = new AtomicInteger();
    private static final Semaphore STARTED = new Semaphore(0);

    private final Driver driver = Driver.start(
            new Settings(Map.of("spark.master", "local[1]", "spark.app.name", "restart", "spark.ui.enabled", "false")),
            Set.of());

    @AfterEach
    void stop() {
        driver.stop(0);
    }

    /** Returns when the event that threw has been run again, and has passed. */
    private void throwInLoop(Error error, int times) {
        AtomicInteger left = new AtomicInteger(times);
        CompletableFuture<Boolean> passed = new CompletableFuture<>();
        driver.coordinator().tell(scheduler -> {
            if (left.getAndDecrement() > 0) {
                throw error;
            }
            passed.complete(true);
        });
        passed.join();
    }

    private RddHandle numbers(Integer... numbers) {
        return Sources.parallelize(driver.rdds(), List.of(numbers), numbers.length);
    }

    private Future<Void> jobThatTakesTheOnlySlot() throws InterruptedException {
        Future<Void> job = CompletableFuture.runAsync(
                () -> Actions.foreach(numbers(1), n -> {
                    STARTED.release();
                    Thread.sleep(Long.MAX_VALUE);
                }),
                action -> new Thread(action).start());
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

        assertThat(driver.coordinator().executors().get(0).runningTasks()).isZero();
        assertThat(Actions.count(numbers(1, 2))).isEqualTo(2);
        History history = driver.history().read(all -> all);
        assertThat(history.jobs.values()).hasSize(3).noneMatch(job -> job.end == null);
        assertThat(history.stages.values()).noneMatch(stage -> stage.status == StageRecord.Status.ACTIVE);
    }

    @Test
    void mapOutputsAndCachedPartitionsAreKept() {
        COMPUTED.set(0);
        RddHandle counted = numbers(1, 2, 3)
                .then(
                        new Op.MapRecords(n -> {
                            COMPUTED.incrementAndGet();
                            return n;
                        }),
                        false);
        RddHandle cached = counted.then(new Op.MapRecords(n -> -(Integer) n), false);
        cached.persist(new CacheLevel(false, true, false, true, 1));
        RddHandle both = RddHandle.union(List.of(Partitions.coalesce(counted, 2, true), cached));
        List<Integer> before = Actions.collect(both);

        throwInLoop(new InternalError(new OutOfMemoryError()), 3);

        assertThat(Actions.<Integer>collect(both)).isEqualTo(before);
        assertThat(COMPUTED).hasValue(6);
    }
}
