package dev.quickmatch.driver.coordination;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.executor.Executor;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.shuffle.KeySamples;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the program's own code on what tasks report. That code may block, call the context or throw anything, so it gets
 * neither the event loop nor a network thread. Safe for any thread.
 */
public final class UserCodeRunner {
    /** The key in {@link #queues} under which map tasks' keys are checked. */
    private static final Object KEYS = new Object();

    private final Codecs codecs;
    private final Accumulators accumulators;
    private final boolean local;

    /** The threads have stacks as large as a task's, so that they can deserialise whatever a task could serialise. */
    private final ExecutorService threads =
            Executors.newCachedThreadPool(new DaemonThreads("user-code", Executor.TASK_STACK_BYTES));

    /**
     * One queue for each job, so that code which blocks holds up no other job. A queue is here while a thread works on
     * it. Guarded by this.
     */
    private final Map<Object, Queue<Runnable>> queues = new HashMap<>();

    /** If tasks are {@code local}, each reports on its own thread. */
    public UserCodeRunner(Codecs codecs, Accumulators accumulators, boolean local) {
        this.codecs = codecs;
        this.accumulators = accumulators;
        this.local = local;
    }

    /** Passes on a map task's outcome, unless its keys' hashes cannot be trusted. */
    void checkKeys(TaskOutcome.Succeeded outcome, Consumer<TaskOutcome> then) {
        if (local) {
            then.accept(checked(outcome));
        } else {
            enqueue(KEYS, () -> then.accept(checked(outcome)));
        }
    }

    private TaskOutcome checked(TaskOutcome.Succeeded outcome) {
        try {
            Thread.currentThread().setContextClassLoader(codecs.loader());
            return KeySamples.check(outcome.keySamples(), codecs)
                    .<TaskOutcome>map(TaskOutcome.Fatal::new)
                    .orElse(outcome);
        } catch (Throwable e) {
            // Keys need not be usable on the driver, whose class path may differ.
            return outcome;
        }
    }

    /** Merges the updates later, after the job's earlier ones. {@code job} is null if it has ended. */
    void merge(@Nullable JobHandle job, List<byte[]> updates, Consumer<Failure> onFailure) {
        enqueue(job == null ? updates : job, new Runnable() {
            private boolean tried;
            private @Nullable Throwable thrown;

            /** A repeat after an {@link OutOfMemoryError} repeats only the report, and never the merge. */
            @Override
            public void run() {
                if (!tried) {
                    tried = true;
                    thrown = tryToMerge(updates);
                }
                if (thrown != null) {
                    onFailure.accept(Failure.of(thrown, MemoryAdvice.DRIVER, "keep less in accumulators"));
                }
            }
        });
    }

    private @Nullable Throwable tryToMerge(List<byte[]> updates) {
        try {
            Thread.currentThread().setContextClassLoader(codecs.loader());
            accumulators.merge(updates, codecs);
            return null;
        } catch (Throwable e) {
            return e;
        } finally {
            Thread.interrupted();
        }
    }

    /**
     * Whether the job has updates that are not merged yet, also in a map stage that another job ran for it. If so, the
     * action runs once they are, on any thread.
     */
    synchronized boolean afterMerges(JobHandle job, Runnable action) {
        List<Object> ahead = queues.isEmpty()
                ? List.of()
                : queues.keySet().stream()
                        .filter(owner -> owner instanceof JobHandle other && (other == job || job.sharesStage(other)))
                        .toList();
        if (ahead.isEmpty()) {
            return false;
        }
        Set<Object> left = ConcurrentHashMap.newKeySet();
        left.addAll(ahead);
        for (Object owner : ahead) {
            enqueue(owner, () -> {
                left.remove(owner);
                if (left.isEmpty()) {
                    action.run();
                }
            });
        }
        return true;
    }

    /** The step is repeated if it runs out of memory. */
    private synchronized void enqueue(Object owner, Runnable step) {
        Queue<Runnable> queue = queues.get(owner);
        if (queue == null) {
            if (threads.isShutdown()) {
                return;
            }
            threads.execute(() -> {
                for (Runnable next = next(owner); next != null; next = next(owner)) {
                    HeapReserve.retry(next);
                }
            });
            queue = new ArrayDeque<>();
            queues.put(owner, queue);
        }
        queue.add(step);
    }

    private synchronized @Nullable Runnable next(Object owner) {
        Queue<Runnable> queue = queues.get(owner);
        Runnable step = queue == null ? null : queue.poll();
        if (step == null) {
            queues.remove(owner);
        }
        return step;
    }

    /** Drops what is waiting, and interrupts what runs. */
    synchronized void close() {
        queues.clear();
        threads.shutdownNow();
    }
}
