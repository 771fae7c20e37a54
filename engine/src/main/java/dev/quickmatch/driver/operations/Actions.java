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
    static JobHandle start(RddHandle rdd, Output output) {
        rdd.context.lifecycle().checkRunning();
        return start(rdd, output, 0, rdd.partitions());
    }

    /** Starts an action that has a thread of its own. Returns once its first job is submitted. */
    public static void startAsync(RddHandle rdd, AsyncAction<?> action) {
        rdd.context.lifecycle().checkRunning();
        action.start(rdd.context.callSites());
    }

    /** The records, decoded as they are asked for. */
    static <T extends @Nullable Object> Iterator<T> fetch(RddHandle rdd) {
        return (Iterator<T>) run(rdd, new Output.Collect());
    }

    public static <T extends @Nullable Object> List<T> collect(RddHandle rdd) {
        Iterator<T> records = fetch(rdd);
        try {
            return Iterators.toList(records);
        } catch (OutOfMemoryError e) {
            throw Failures.raise("Job aborted: " + JobHandle.noRoom(), e);
        }
    }

    /** One list for each of the partitions, in the order given. */
    public static <T extends @Nullable Object> List<List<T>> collectPartitions(RddHandle rdd, int... partitions) {
        rdd.context.lifecycle().checkRunning();
        BitSet wanted = new BitSet();
        for (int partition : partitions) {
            if (partition < 0 || partition >= rdd.partitions()) {
                throw new IllegalArgumentException(
                        "There is no partition " + partition + ": " + rdd + " has " + rdd.partitions());
            }
            wanted.set(partition);
        }
        JobHandle job = afterCheckpoints(rdd)
                .submit(rdd.node, new Output.Collect(), wanted)
                .await();
        return Arrays.stream(partitions)
                .mapToObj(partition -> Iterators.toList((Iterator<T>) job.resultOf(partition)))
                .toList();
    }

    /** Runs a job for each partition, when its first record is asked for. */
    public static <T extends @Nullable Object> Iterator<T> iterate(RddHandle rdd) {
        return Iterators.flatMap(
                IntStream.range(0, rdd.partitions()).iterator(),
                partition -> (Iterator<T>) start(rdd, new Output.Collect(), partition, partition + 1)
                        .await()
                        .drain());
    }

    public static long count(RddHandle rdd) {
        rdd.context.lifecycle().checkRunning();
        return Arrays.stream(countEach(rdd, rdd.partitions())).sum();
    }

    /** The size of each of the first so many partitions. */
    static long[] countEach(RddHandle rdd, int partitions) {
        long[] sizes = new long[partitions];
        Iterator<@Nullable Object> counts =
                start(rdd, new Output.Count(), 0, partitions).await().drain();
        Arrays.setAll(sizes, partition -> (Long) requireNonNull(counts.next()));
        return sizes;
    }

    /** Reads the first partition, and then more and more at once, until it has enough. */
    public static <T extends @Nullable Object> List<T> take(RddHandle rdd, int count) {
        rdd.context.lifecycle().checkRunning();
        List<@Nullable Object> records = new ArrayList<>();
        for (int scanned = 0; records.size() < count && scanned < rdd.partitions(); ) {
            int wanted = count - records.size();
            int batch = (int) Math.min(rdd.partitions() - scanned, Math.max(1, (long) scanned * TAKE_GROWTH));
            RddHandle heads = rdd.then(new Op.MapPartitions((index, all) -> Iterators.limit(all, wanted)), false);
            JobHandle job = start(heads, new Output.Collect(), scanned, scanned + batch);
            Iterators.limit(job.await().drain(), wanted).forEachRemaining(records::add);
            scanned += batch;
        }
        return (List<T>) records;
    }

    /** Throws {@link UnsupportedOperationException} if there is no record. */
    public static @Nullable Object first(RddHandle rdd) {
        List<@Nullable Object> head = take(rdd, 1);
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
    public static @Nullable Object reduce(RddHandle rdd, Function2<@Nullable Object, @Nullable Object, ?> function) {
        Iterator<@Nullable Object> partials = run(rdd, new Output.Fold(false, null, function));
        if (!partials.hasNext()) {
            throw new UnsupportedOperationException("empty collection");
        }
        return merge(rdd, partials.next(), partials, function);
    }

    /** Each partition, and the merge, starts from its own copy of {@code zero}. */
    public static @Nullable Object aggregate(
            RddHandle rdd,
            @Nullable Object zero,
            Function2<@Nullable Object, @Nullable Object, ?> add,
            Function2<@Nullable Object, @Nullable Object, ?> merge) {
        return merge(rdd, rdd.context.codecs().copy(zero), run(rdd, new Output.Fold(true, zero, add)), merge);
    }

    public static void foreach(RddHandle rdd, VoidFunction<@Nullable Object> action) {
        run(rdd, new Output.Foreach(action));
    }

    public static void foreachPartition(RddHandle rdd, VoidFunction<Iterator<@Nullable Object>> action) {
        count(rdd.then(
                new Op.MapPartitions((index, records) -> {
                    action.call(records);
                    return Collections.emptyIterator();
                }),
                false));
    }

    private static Iterator<@Nullable Object> run(RddHandle rdd, Output output) {
        return start(rdd, output).await().drain();
    }

    private static JobHandle start(RddHandle rdd, Output output, int from, int to) {
        return afterCheckpoints(rdd).submit(rdd.node, output, from, to);
    }

    /** Takes the checkpoints that a job on the RDD would compute. */
    private static JobSubmitter afterCheckpoints(RddHandle rdd) {
        rdd.context.lifecycle().checkRunning();
        rdd.context.checkpoints().takeBefore(rdd.node);
        return rdd.context.jobs();
    }

    @SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
    static @Nullable Object merge(
            RddHandle rdd,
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
                        "The function of " + rdd.context.callSites().programLine()
                                + " failed while merging results on the driver: " + e,
                        e);
            }
        }
        return merged;
    }
}
