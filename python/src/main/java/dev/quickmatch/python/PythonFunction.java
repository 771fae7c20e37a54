package dev.quickmatch.python;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.executor.RunningTaskContext;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A chain of Python operators, as a function from a partition's input batches to its own.
 *
 * @param accumulator the id of the {@link AccumulatorUpdates}
 * @param command pickled, and never read in the JVM
 * @param isKeyed whether each batch comes in a pair, after its reducer
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record PythonFunction(
        WorkerDaemon.Setup workers,
        long accumulator,
        byte[] command,
        List<Broadcast<byte[]>> broadcasts,
        boolean isKeyed)
        implements Function2<Integer, List<Iterator<@Nullable Object>>, Iterator<?>> {
    @Override
    public Iterator<?> call(Integer partition, List<Iterator<@Nullable Object>> inputs) {
        return PythonTask.of(requireNonNull(RunningTaskContext.current()), workers)
                .open(this, partition, inputs);
    }
}
