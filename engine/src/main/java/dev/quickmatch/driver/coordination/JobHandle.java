package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Values;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.StageBuilder;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.scheduler.Command;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A submitted job, as its caller sees it. Safe for any thread. */
public final class JobHandle {
    /** A job that has received less is never failed to protect the heap. */
    private static final long LARGE_BYTES = Values.MIB;

    private static final int TASK_END_WAIT_SECONDS = 10;

    private static final String NEED_LESS = "save the results to files, or fetch them with toLocalIterator";

    final int id;
    final Map<String, String> properties;

    /** A {@link Command.JobSucceeded} or a {@link Command.JobFailed}. */
    final CompletableFuture<Command> outcome = new CompletableFuture<>();

    /** Done when no task of its last stage runs any more, or when the executors have been told to exit. */
    final CompletableFuture<Boolean> allTasksEnded = new CompletableFuture<>();

    final Map<Integer, List<byte[]>> results = new ConcurrentHashMap<>();

    /** Why the job must not succeed, though its tasks may. Touched only in the event loop, as are the next two. */
    Command.@Nullable JobFailed abort;

    boolean cancelled;
    boolean endedInScheduler;

    /** Set by the thread on which an accumulator's merge threw. */
    volatile Command.@Nullable JobFailed failedMerge;

    /** The bytes of results and accumulator updates so far. */
    final AtomicLong receivedBytes = new AtomicLong();

    private final StageBuilder.@Nullable JobStages stages;
    private final Codecs codecs;
    private final Coordinator coordinator;

    /** A job without partitions has no {@code stages}, and has succeeded already. */
    JobHandle(
            int id,
            Map<String, String> properties,
            StageBuilder.@Nullable JobStages stages,
            Codecs codecs,
            Coordinator coordinator) {
        this.id = id;
        this.properties = properties;
        this.stages = stages;
        this.codecs = codecs;
        this.coordinator = coordinator;
        if (stages == null) {
            outcome.complete(new Command.JobSucceeded(id));
            allTasksEnded.complete(true);
        }
    }

    /** Waits for the end, and throws the API's exception unless the job succeeded. An interrupt cancels it. */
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
            throw Failures.raise(
                    failed.message(),
                    failed.cause() == null ? null : failed.cause().toThrowable(codecs.loader()));
        }
        if (stages != null) {
            stages.markSucceeded();
        }
        return true;
    }

    /** Waits until no task of the job's last stage runs any more, but for ten seconds at most. */
    public void awaitAllTasksEnded() {
        allTasksEnded
                .completeOnTimeout(false, TASK_END_WAIT_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    /** The partitions that are done by now, in order. */
    public List<Integer> finished() {
        return results.keySet().stream().sorted().toList();
    }

    /** What a finished partition returned. */
    public Iterator<@Nullable Object> resultOf(int partition) {
        List<byte[]> chunks = results.get(partition);
        if (chunks == null) {
            // The job has failed, and has let go of its results.
            await();
        }
        return decode(requireNonNull(chunks).iterator());
    }

    /** What all finished partitions returned, in their order. It can be read once, and frees each as it goes. */
    public Iterator<@Nullable Object> drain() {
        return decode(Iterators.flatMap(
                finished().iterator(),
                partition -> requireNonNull(results.remove(partition)).iterator()));
    }

    private Iterator<@Nullable Object> decode(Iterator<byte[]> chunks) {
        Iterator<@Nullable Object> records = codecs.decode(Iterators.map(chunks, chunk -> {
            if (isLarge() && !HeapReserve.hasRoom()) {
                throw new OutOfMemoryError("Java heap space");
            }
            return chunk;
        }));
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return records.hasNext();
                } catch (OutOfMemoryError e) {
                    throw unreadable(e);
                }
            }

            @Override
            public @Nullable Object next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                try {
                    return records.next();
                } catch (Exception | OutOfMemoryError | StackOverflowError e) {
                    throw unreadable(e);
                }
            }
        };
    }

    private RuntimeException unreadable(Throwable cause) {
        if (Failure.behind(cause, OutOfMemoryError.class) != null) {
            results.clear();
            return Failures.raise("Job aborted: " + noRoom(), cause);
        }
        return Failures.raise(
                "Job aborted: a result cannot be read on the driver: "
                        + (Failure.behind(cause, StackOverflowError.class) != null
                                ? "its objects nest too deeply for this thread's stack. Raise -Xss in --driver-java-options."
                                : Failure.of(cause).summary()),
                cause);
    }

    boolean isLarge() {
        return receivedBytes.get() > LARGE_BYTES;
    }

    public static String noRoom() {
        return "the driver has no room for its results. " + MemoryAdvice.DRIVER.heapRemedy(NEED_LESS);
    }

    /** Whether this job and the other may run the same map stage. */
    boolean sharesStage(JobHandle other) {
        return !Collections.disjoint(shuffles(), other.shuffles());
    }

    private Set<Integer> shuffles() {
        return requireNonNull(stages).all().stream()
                .flatMap(stage -> stage.plan().output() instanceof Output.WriteShuffle write
                        ? Stream.of(write.shuffle())
                        : Stream.empty())
                .collect(Collectors.toSet());
    }
}
