package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.io.RecordSink;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction;
import org.jspecify.annotations.Nullable;

/**
 * The actions that all others are made of. Partitions' results are merged in partition order, so the answer does not
 * depend on which task ended first.
 */
@SuppressWarnings("unchecked") // The API's generics vouch for the types of records.
public final class Actions {
    private static final int TAKE_GROWTH = 4;
    private static final Duration QUIET_WAIT = Duration.ofSeconds(10);

    private Actions() {}

    /** Starts a job on every partition, and does not wait for it. */
    public static JobHandle start(Dataset data, Output output) {
        data.driver.checkRunning();
        return data.driver.jobs().start(data.node, output, range(0, data.partitions()));
    }

    /** The records, decoded as they are asked for. */
    public static <T extends @Nullable Object> Iterator<T> fetch(Dataset data) {
        return (Iterator<T>) run(data, new Output.Collect());
    }

    public static <T extends @Nullable Object> List<T> collect(Dataset data) {
        Iterator<T> records = fetch(data);
        try {
            return Iterators.toList(records);
        } catch (OutOfMemoryError e) {
            throw Sneaky.rethrow(new SparkException("Job aborted: " + JobHandle.noRoom(), e));
        }
    }

    /** One list for each of the partitions, in the order given. */
    public static <T extends @Nullable Object> List<List<T>> collectPartitions(Dataset data, int... partitions) {
        data.driver.checkRunning();
        BitSet wanted = new BitSet();
        for (int partition : partitions) {
            if (partition < 0 || partition >= data.partitions()) {
                throw new IllegalArgumentException(
                        "There is no partition " + partition + ": " + data + " has " + data.partitions());
            }
            wanted.set(partition);
        }
        JobHandle job = data.driver
                .jobs()
                .start(data.node, new Output.Collect(), wanted)
                .await();
        return Arrays.stream(partitions)
                .mapToObj(partition -> Iterators.toList((Iterator<T>) job.resultOf(partition)))
                .toList();
    }

    /** Runs a job for each partition, when its first record is asked for. */
    public static <T extends @Nullable Object> Iterator<T> iterate(Dataset data) {
        return Iterators.flatMap(
                IntStream.range(0, data.partitions()).iterator(), partition -> (Iterator<T>) data.driver
                        .jobs()
                        .start(data.node, new Output.Collect(), range(partition, partition + 1))
                        .await()
                        .drain());
    }

    public static long count(Dataset data) {
        data.driver.checkRunning();
        return Arrays.stream(countEach(data, data.partitions())).sum();
    }

    /** The size of each of the first so many partitions. */
    public static long[] countEach(Dataset data, int partitions) {
        long[] sizes = new long[partitions];
        Iterator<@Nullable Object> counts = data.driver
                .jobs()
                .start(data.node, new Output.Count(), range(0, partitions))
                .await()
                .drain();
        Arrays.setAll(sizes, partition -> (Long) requireNonNull(counts.next()));
        return sizes;
    }

    /** Reads the first partition, and then more and more at once, until it has enough. */
    public static <T extends @Nullable Object> List<T> take(Dataset data, int count) {
        data.driver.checkRunning();
        List<@Nullable Object> records = new ArrayList<>();
        for (int scanned = 0; records.size() < count && scanned < data.partitions(); ) {
            int wanted = count - records.size();
            int batch = (int) Math.min(data.partitions() - scanned, Math.max(1, (long) scanned * TAKE_GROWTH));
            Dataset heads = data.then(new Op.MapPartitions((index, all) -> Iterators.limit(all, wanted)), false);
            JobHandle job = data.driver.jobs().start(heads.node, new Output.Collect(), range(scanned, scanned + batch));
            Iterators.limit(job.await().drain(), wanted).forEachRemaining(records::add);
            scanned += batch;
        }
        return (List<T>) records;
    }

    public static @Nullable Object reduce(Dataset data, Function2<@Nullable Object, @Nullable Object, ?> function) {
        Iterator<@Nullable Object> partials = run(data, new Output.Fold(false, null, function));
        if (!partials.hasNext()) {
            throw new UnsupportedOperationException("empty collection");
        }
        return merge(partials.next(), partials, function);
    }

    /** Each partition, and the merge, starts from its own copy of {@code zero}. */
    public static @Nullable Object aggregate(
            Dataset data,
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge) {
        return merge(data.driver.codecs().copy(zero), run(data, new Output.Fold(true, zero, add)), merge);
    }

    public static void foreach(Dataset data, VoidFunction<@Nullable Object> action) {
        run(data, new Output.Foreach(action));
    }

    /** Writes every partition and commits the sink, or else aborts it. */
    static void save(Dataset data, RecordSink sink) throws IOException {

        try {
            JobHandle job = start(data, new Output.Save(sink));
            try {
                job.await();
            } finally {
                awaitQuiet(job, data.driver);
            }
            sink.commit(data.partitions());
        } catch (Exception | Error e) {
            sink.abort();
            throw e;
        }
    }

    /** A task that still ran could make its folder again after the output had been cleaned up. */
    private static void awaitQuiet(JobHandle job, Driver driver) {
        job.quiet
                .completeOnTimeout(false, QUIET_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (driver.isStopped()) {
            // Returns when the thread that is stopping the context has ended the executors.
            driver.stop(0);
        }
    }

    private static Iterator<@Nullable Object> run(Dataset data, Output output) {
        return start(data, output).await().drain();
    }

    private static BitSet range(int from, int to) {
        BitSet partitions = new BitSet();
        partitions.set(from, to);
        return partitions;
    }

    @SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
    public static @Nullable Object merge(
            @Nullable Object first,
            Iterator<@Nullable Object> rest,
            Function2<@Nullable Object, @Nullable Object, ?> function) {
        Object merged = first;
        while (rest.hasNext()) {
            Object next = rest.next();
            try {
                merged = function.call(merged, next);
            } catch (Exception e) {
                throw Sneaky.rethrow(new SparkException(
                        "The function of " + CallSite.current() + " failed while merging results on the driver: " + e,
                        e));
            }
        }
        return merged;
    }
}
