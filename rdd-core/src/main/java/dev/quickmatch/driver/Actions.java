package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.RecordSink;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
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

    private Actions() {}

    public static <T extends @Nullable Object> List<T> collect(Dataset data) {
        List<@Nullable Object> records = new ArrayList<>();
        run(data, new Output.Collect()).forEachRemaining(records::add);
        return (List<T>) records;
    }

    public static long count(Dataset data) {
        long count = 0;
        for (Iterator<@Nullable Object> counts = run(data, new Output.Count()); counts.hasNext(); ) {
            count += (Long) requireNonNull(counts.next());
        }
        return count;
    }

    /** Reads the first partition, and then more and more at once, until it has enough. */
    public static <T extends @Nullable Object> List<T> take(Dataset data, int count) {
        String site = CallSite.current();
        List<@Nullable Object> records = new ArrayList<>();
        for (int scanned = 0; records.size() < count && scanned < data.partitions(); ) {
            int wanted = count - records.size();
            int batch = (int) Math.min(data.partitions() - scanned, Math.max(1, (long) scanned * TAKE_GROWTH));
            Node heads = data.driver
                    .lineage()
                    .narrow(data.node, new Op.MapPartitions((index, all) -> Iterators.limit(all, wanted)), false, site);
            Iterators.limit(data.driver.run(heads, new Output.Collect(), scanned, batch, site), wanted)
                    .forEachRemaining(records::add);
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
        Codecs codecs = data.driver.codecs();
        return merge(
                codecs.decode(codecs.encodeOne(zero).iterator()).next(),
                run(data, new Output.Fold(true, zero, add)),
                merge);
    }

    public static void foreach(Dataset data, VoidFunction<@Nullable Object> action) {
        run(data, new Output.Foreach(action));
    }

    /** Writes every partition and commits the sink, or else aborts it. */
    static void save(Dataset data, RecordSink sink) throws IOException {
        FileSystems fileSystems = data.driver.fileSystems();
        try {
            run(data, new Output.Save(sink));
            sink.commit(fileSystems);
        } catch (Exception | Error e) {
            sink.abort(fileSystems);
            throw e;
        }
    }

    private static Iterator<@Nullable Object> run(Dataset data, Output output) {
        data.driver.checkRunning();
        return data.driver.run(data.node, output, 0, data.partitions(), CallSite.current());
    }

    @SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
    private static @Nullable Object merge(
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
