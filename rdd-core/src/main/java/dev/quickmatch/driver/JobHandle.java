package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.plan.StageCutter;
import dev.quickmatch.scheduler.Command;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** A submitted job, as its caller sees it. Safe for any thread. */
public final class JobHandle {
    final int id;
    final Map<String, String> properties;

    /** A {@link Command.JobSucceeded} or a {@link Command.JobFailed}. */
    final CompletableFuture<Command> outcome = new CompletableFuture<>();

    /** Done when no task of its last stage runs any more, or when the executors have been told to exit. */
    final CompletableFuture<Boolean> quiet = new CompletableFuture<>();

    final Map<Integer, List<byte[]>> results = new ConcurrentHashMap<>();

    /** Why the job must not succeed, though its tasks may. Touched only in the event loop. */
    Command.@Nullable JobFailed spoilt;

    private final StageCutter.@Nullable Cut cut;
    private final Codecs codecs;
    private final Coordinator coordinator;

    /** A job of no partitions has no {@code cut}, and has succeeded already. */
    JobHandle(
            int id,
            Map<String, String> properties,
            StageCutter.@Nullable Cut cut,
            Codecs codecs,
            Coordinator coordinator) {
        this.id = id;
        this.properties = properties;
        this.cut = cut;
        this.codecs = codecs;
        this.coordinator = coordinator;
        if (cut == null) {
            outcome.complete(new Command.JobSucceeded(id));
            quiet.complete(true);
        }
    }

    /** Waits for the end, and throws {@code SparkException} unless the job succeeded. An interrupt cancels it. */
    public JobHandle await() {
        await(Long.MAX_VALUE);
        return this;
    }

    /** As {@link #await()}, but returns false if the time is up first. */
    public boolean await(long millis) {
        Command ended;
        try {
            ended = millis == Long.MAX_VALUE ? outcome.get() : outcome.get(millis, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            return false;
        } catch (InterruptedException | ExecutionException e) {
            coordinator.cancel(job -> job.id == id, "because its thread was interrupted");
            // The job's end erases the progress bar's line, and would erase what the program printed there first.
            outcome.handle((end, failure) -> true)
                    .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                    .join();
            throw Sneaky.rethrow(e);
        }
        if (ended instanceof Command.JobFailed failed) {
            throw Sneaky.rethrow(new SparkException(
                    failed.message(),
                    failed.cause() == null ? null : failed.cause().toThrowable(codecs.loader())));
        }
        if (cut != null) {
            cut.settle();
        }
        return true;
    }

    /** The partitions that are done by now, in order. */
    public List<Integer> finished() {
        return results.keySet().stream().sorted().toList();
    }

    /** What a finished partition returned. */
    public Iterator<@Nullable Object> resultOf(int partition) {
        return codecs.decode(requireNonNull(results.get(partition)).iterator());
    }

    /** What all finished partitions returned, in their order. It can be read once, and frees each as it goes. */
    Iterator<@Nullable Object> drain() {
        return codecs.decode(Iterators.flatMap(
                finished().iterator(),
                partition -> requireNonNull(results.remove(partition)).iterator()));
    }
}
