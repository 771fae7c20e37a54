package dev.quickmatch.driver.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.base.Sneaky;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whatever the program's code does on the driver costs at most its own job. */
@Timeout(60)
class UserCodeRunnerTest {
    private static volatile CompletableFuture<Boolean> endpoint = new CompletableFuture<>();

    private final JavaSparkContext sc = new JavaSparkContext(
            new SparkConf().setMaster("local[2]").setAppName("user code").set("spark.ui.enabled", "false"));

    private static final class Hooked extends LongAccumulator {
        private static final long serialVersionUID = 1;

        private final transient Runnable beforeMerge;

        Hooked(Runnable beforeMerge) {
            this.beforeMerge = beforeMerge;
        }

        @Override
        public Hooked copy() {
            return new Hooked(beforeMerge);
        }

        @Override
        public void merge(AccumulatorV2<Long, Long> other) {
            beforeMerge.run();
            super.merge(other);
        }
    }

    private static final class Link implements Serializable {
        private static final long serialVersionUID = 1;

        Link next;

        static Link chain(int length) {
            Link head = null;
            for (int i = 0; i < length; i++) {
                Link link = new Link();
                link.next = head;
                head = link;
            }
            return head;
        }
    }

    /** It can be read in a task, but not on the driver. */
    private static final class Unreadable implements Serializable {
        private static final long serialVersionUID = 1;

        final Throwable failure;

        Unreadable(Throwable failure) {
            this.failure = failure;
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            if (TaskContext.get() == null) {
                throw Sneaky.rethrow(failure);
            }
        }
    }

    private static final class Speechless extends RuntimeException {
        private static final long serialVersionUID = 1;

        @Override
        public String getMessage() {
            throw new AssertionError();
        }
    }

    private static final class Unwritable extends RuntimeException {
        private static final long serialVersionUID = 1;

        private void writeObject(ObjectOutputStream out) {
            throw new StackOverflowError();
        }
    }

    private static final class Forgetful extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final transient StringBuilder text = new StringBuilder("only here");

        @Override
        public String getMessage() {
            return text.toString();
        }
    }

    @AfterEach
    void theNextJobRuns() {
        try (sc) {
            assertThat(numbers(4).count()).isEqualTo(4);
        }
    }

    private JavaRDD<Integer> numbers(int partitions) {
        return sc.parallelize(IntStream.range(0, partitions).boxed().toList(), partitions);
    }

    private Hooked hooked(Runnable beforeMerge) {
        Hooked accumulator = new Hooked(beforeMerge);
        sc.sc().register(accumulator);
        return accumulator;
    }

    @Test
    void aMergeThatThrowsFailsItsJobHoweverSoonThatEnds() {
        Hooked throwing = new Hooked(() -> {
            throw new IllegalStateException("no merging");
        });
        sc.sc().register(throwing);

        for (int i = 0; i < 300; i++) {
            assertThatThrownBy(() -> sc.parallelize(List.of(1), 1).foreach(n -> throwing.add(1)))
                    .hasRootCauseMessage("no merging");
        }
    }

    @Test
    void aMergeMayCallTheContext() {
        Hooked sum = hooked(() -> {
            assertThat(sc.statusTracker().getExecutorInfos()).hasSize(1);
            assertThat(numbers(2).count()).isEqualTo(2);
        });

        numbers(5).foreach(n -> sum.add(1));

        assertThat(sum.value()).isEqualTo(5);
    }

    @Test
    void aMergeThatBlocksHoldsUpOnlyItsOwnJobWhichCanBeCancelled() {
        CompletableFuture<Boolean> merging = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        Hooked stuck = hooked(() -> {
            merging.complete(true);
            released.join();
        });
        LongAccumulator other = sc.sc().longAccumulator();
        try {
            Future<Void> held = numbers(1).foreachAsync(n -> stuck.add(1));
            merging.join();

            numbers(5).repartition(2).foreach(n -> other.add(1));
            assertThat(other.value()).isEqualTo(5);
            assertThat(held).isNotDone();

            sc.cancelAllJobs();
            assertThatThrownBy(held::get).hasMessageContaining("cancelled");
        } finally {
            released.complete(true);
        }
    }

    @Test
    void aJobWaitsForTheUpdatesOfAMapStageThatAnotherJobRanForIt() throws Exception {
        CompletableFuture<Boolean> merging = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        Hooked sum = hooked(() -> {
            merging.complete(true);
            released.join();
        });
        JavaRDD<Integer> shuffled = numbers(1)
                .map(n -> {
                    sum.add(1);
                    return n;
                })
                .repartition(1);
        Future<Long> first = shuffled.countAsync();
        merging.join();

        Future<Long> second = shuffled.countAsync();
        numbers(20).count();
        assertThat(second).isNotDone();
        released.complete(true);

        assertThat(second.get()).isEqualTo(1);
        assertThat(sum.value()).isEqualTo(1);
        assertThat(first.get()).isEqualTo(1);
    }

    @Test
    void jobsThatRunSideBySideMergeIntoAnAccumulatorOneAtATime() throws Exception {
        AtomicBoolean inside = new AtomicBoolean();
        Hooked sum = hooked(() -> {
            assertThat(inside.getAndSet(true)).isFalse();
            LockSupport.parkNanos(1);
            inside.set(false);
        });
        List<Future<Void>> jobs = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            jobs.add(numbers(100).foreachAsync(n -> sum.add(1)));
        }
        for (Future<Void> job : jobs) {
            job.get();
        }

        assertThat(sum.value()).isEqualTo(400);
    }

    @Test
    void anErrorInAMergeFailsItsJob() {
        for (Throwable error :
                List.of(new StackOverflowError(), new OutOfMemoryError(), new Error(), new Speechless())) {
            Hooked sum = hooked(() -> {
                throw Sneaky.rethrow(error);
            });

            assertThatThrownBy(() -> numbers(3).foreach(n -> sum.add(1)))
                    .isInstanceOf(SparkException.class)
                    .hasMessageContainingAll(
                            "accumulator's merge", error.getClass().getName());
        }
    }

    @Test
    void anAccumulatorMayHoldALongChain() {
        CollectionAccumulator<Link> chains = sc.sc().collectionAccumulator();

        numbers(1).foreach(n -> chains.add(Link.chain(20_000)));

        int length = 0;
        for (Link link = chains.value().get(0); link != null; link = link.next) {
            length++;
        }
        assertThat(length).isEqualTo(20_000);
    }

    @Test
    void aResultThatCannotBeReadFailsItsJobWithTheCause() {
        assertThatThrownBy(() -> collectUnreadable(new IOException("bad form")))
                .isInstanceOf(SparkException.class)
                .hasMessageContaining("bad form");
        assertThatThrownBy(() -> collectUnreadable(new StackOverflowError()))
                .isInstanceOf(SparkException.class)
                .hasMessageContaining("-Xss");
        assertThatThrownBy(() -> collectUnreadable(new OutOfMemoryError()))
                .isInstanceOf(SparkException.class)
                .hasMessageContaining("--driver-memory");
    }

    private void collectUnreadable(Throwable failure) {
        numbers(1).map(n -> new Unreadable(failure)).collect();
    }

    /** The thread that finishes an estimate cannot hash it. */
    private record Key(int number) implements Serializable {
        @Override
        public int hashCode() {
            if (Thread.currentThread().getName().contains("estimate")) {
                throw new AssertionError("no hash");
            }
            return number;
        }
    }

    @Test
    void anErrorInAnEstimateReachesWhoeverWaitsForItsFinalValue() {
        endpoint = new CompletableFuture<>();
        PartialResult<?> estimate =
                numbers(1).map(n -> endpoint.join() ? new Key(n) : null).countByValueApprox(0);
        endpoint.complete(true);

        assertThatThrownBy(estimate::getFinalValue).hasRootCauseMessage("no hash");
    }

    @Test
    void aTasksExceptionIsNamedWhateverItsOwnMethodsDo() {
        assertThat(printedFailureOf(() -> {
                    throw new Speechless();
                }))
                .contains("Speechless", "UserCodeRunnerTest.lambda");
        assertThat(printedFailureOf(() -> {
                    throw new Unwritable();
                }))
                .contains("Unwritable");
        assertThat(printedFailureOf(() -> {
                    throw new Forgetful();
                }))
                .contains("Forgetful: only here");
    }

    @Test
    void aTaskThatRunsOutOfMemoryNamesTheRemedyForThatKind() {
        assertThat(printedFailureOf(() -> {
                    throw new IllegalStateException(new OutOfMemoryError("Java heap space"));
                }))
                .contains("--driver-memory", "more partitions");
        assertThat(printedFailureOf(() -> {
                    throw new OutOfMemoryError("Cannot reserve 9 bytes of direct buffer memory");
                }))
                .contains("-XX:MaxDirectMemorySize");
        assertThat(printedFailureOf(() -> ByteBuffer.allocate(Integer.MAX_VALUE)))
                .contains("Split that value")
                .doesNotContain("--driver-memory");
    }

    private interface Work extends Runnable, Serializable {}

    private String printedFailureOf(Work work) {
        StringWriter printed = new StringWriter();
        assertThatThrownBy(() -> numbers(1).foreach(n -> work.run()))
                .isInstanceOf(SparkException.class)
                .satisfies(failure -> failure.printStackTrace(new PrintWriter(printed)));
        return printed.toString();
    }
}
