package dev.quickmatch.driver.operations;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Iterators;
import dev.quickmatch.driver.coordination.AsyncAction;
import dev.quickmatch.driver.coordination.JobHandle;
import dev.quickmatch.driver.coordination.JobSubmitter;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The actions that all others are made of. Partitions' results are merged in partition order, so the answer does not
 * depend on which task ended first.
 */
@SuppressWarnings("unchecked") // The API's generics vouch for the types of records.
public final class Actions {
    private static final int TAKE_GROWTH = 4;

    private Actions() {}

    /** Starts a job on every partition, and does not wait for it. */
    static JobHandle start(RddHandle data, Output output) {
        data.context.lifecycle().checkRunning();
        return start(data, output, 0, data.partitions());
    }

    /** Starts an action that has a thread of its own. Returns once its first job is submitted. */
    public static void startAsync(RddHandle data, AsyncAction<?> action) {
        data.context.lifecycle().checkRunning();
        action.start(data.context.callSites());
    }

    /** The records, decoded as they are asked for. */
    static <T extends @Nullable Object> Iterator<T> fetch(RddHandle data) {
        return (Iterator<T>) run(data, new Output.Collect());
    }

    public static <T extends @Nullable Object> List<T> collect(RddHandle data) {
        Iterator<T> records = fetch(data);
        try {
            return Iterators.toList(records);
        } catch (OutOfMemoryError e) {
            throw Failures.raise("Job aborted: " + JobHandle.noRoom(), e);
        }
    }

    /** One list for each of the partitions, in the order given. */
    public static <T extends @Nullable Object> List<List<T>> collectPartitions(RddHandle data, int... partitions) {
        data.context.lifecycle().checkRunning();
        BitSet wanted = new BitSet();
        for (int partition : partitions) {
            if (partition < 0 || partition >= data.partitions()) {
                throw new IllegalArgumentException(
                        "There is no partition " + partition + ": " + data + " has " + data.partitions());
            }
            wanted.set(partition);
        }
        JobHandle job = afterCheckpoints(data)
                .submit(data.node, new Output.Collect(), wanted)
                .await();
        return Arrays.stream(partitions)
                .mapToObj(partition -> Iterators.toList((Iterator<T>) job.resultOf(partition)))
                .toList();
    }

    /** Runs a job for each partition, when its first record is asked for. */
    public static <T extends @Nullable Object> Iterator<T> iterate(RddHandle data) {
        return Iterators.flatMap(
                IntStream.range(0, data.partitions()).iterator(),
                partition -> (Iterator<T>) start(data, new Output.Collect(), partition, partition + 1)
                        .await()
                        .drain());
    }

    public static long count(RddHandle data) {
        data.context.lifecycle().checkRunning();
        return Arrays.stream(countEach(data, data.partitions())).sum();
    }

    /** The size of each of the first so many partitions. */
    static long[] countEach(RddHandle data, int partitions) {
        long[] sizes = new long[partitions];
        Iterator<@Nullable Object> counts =
                start(data, new Output.Count(), 0, partitions).await().drain();
        Arrays.setAll(sizes, partition -> (Long) requireNonNull(counts.next()));
        return sizes;
    }

    /** Reads the first partition, and then more and more at once, until it has enough. */
    public static <T extends @Nullable Object> List<T> take(RddHandle data, int count) {
        data.context.lifecycle().checkRunning();
        List<@Nullable Object> records = new ArrayList<>();
        for (int scanned = 0; records.size() < count && scanned < data.partitions(); ) {
            int wanted = count - records.size();
            int batch = (int) Math.min(data.partitions() - scanned, Math.max(1, (long) scanned * TAKE_GROWTH));
            RddHandle heads = data.then(new Op.MapPartitions((index, all) -> Iterators.limit(all, wanted)), false);
            JobHandle job = start(heads, new Output.Collect(), scanned, scanned + batch);
            Iterators.limit(job.await().drain(), wanted).forEachRemaining(records::add);
            scanned += batch;
        }
        return (List<T>) records;
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    public static @Nullable Object first(RddHandle data) {
        List<@Nullable Object> head = take(data, 1);
        if (head.isEmpty()) {
            throw new UnsupportedOperationException("empty collection");
        }
        return head.get(0);
    }

    /** Of a key's several values, the last is kept. */
    public static <K extends @Nullable Object, V extends @Nullable Object> Map<K, V> collectAsMap(RddHandle pairs) {
        Map<K, V> map = new HashMap<>();
        Actions.<Tuple2<K, V>>collect(pairs).forEach(pair -> map.put(pair._1(), pair._2()));
        return map;
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    public static @Nullable Object reduce(RddHandle data, Function2<@Nullable Object, @Nullable Object, ?> function) {
        Iterator<@Nullable Object> partials = run(data, new Output.Fold(false, null, function));
        if (!partials.hasNext()) {
            throw new UnsupportedOperationException("empty collection");
        }
        return merge(data, partials.next(), partials, function);
    }

    /** Each partition, and the merge, starts from its own copy of {@code zero}. */
    public static @Nullable Object aggregate(
            RddHandle data,
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge) {
        return merge(data, data.context.codecs().copy(zero), run(data, new Output.Fold(true, zero, add)), merge);
    }

    public static void foreach(RddHandle data, VoidFunction<@Nullable Object> action) {
        run(data, new Output.Foreach(action));
    }

    public static void foreachPartition(RddHandle data, VoidFunction<Iterator<@Nullable Object>> action) {
        count(data.then(
                new Op.MapPartitions((index, records) -> {
                    action.call(records);
                    return Collections.emptyIterator();
                }),
                false));
    }

    private static Iterator<@Nullable Object> run(RddHandle data, Output output) {
        return start(data, output).await().drain();
    }

    private static JobHandle start(RddHandle data, Output output, int from, int to) {
        return afterCheckpoints(data).submit(data.node, output, from, to);
    }

    /** Takes the checkpoints that a job on the RDD would compute. */
    private static JobSubmitter afterCheckpoints(RddHandle data) {
        data.context.lifecycle().checkRunning();
        data.context.checkpoints().takeBefore(data.node);
        return data.context.jobs();
    }

    @SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
    static @Nullable Object merge(
            RddHandle data,
            @Nullable Object first,
            Iterator<@Nullable Object> rest,
            Function2<@Nullable Object, @Nullable Object, ?> function) {
        Object merged = first;
        while (rest.hasNext()) {
            Object next = rest.next();
            try {
                merged = function.call(merged, next);
            } catch (Exception e) {
                throw Failures.raise(
                        "The function of " + data.context.callSites().programLine()
                                + " failed while merging results on the driver: " + e,
                        e);
            }
        }
        return merged;
    }
}
