package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.io.Split;
import dev.quickmatch.pipeline.KillSwitch;
import dev.quickmatch.plan.Input;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.BroadcastStore;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.TaskCompletionListener;
import org.apache.spark.util.TaskFailureListener;
import org.apache.spark.util.TaskInterruptListener;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The context that a task's functions see. */
public final class RunningTaskContext extends TaskContext {
    private static final long serialVersionUID = 1L;

    private final transient Task task;
    private final transient StageDefinition stage;
    private final transient KillSwitch killSwitch;
    private final transient Services services;
    private final transient TaskAccumulators accumulators;
    private final transient Deque<TaskCompletionListener> preCompletionListeners = new ArrayDeque<>(0);
    private final transient Deque<TaskInterruptListener> interruptListeners = new ArrayDeque<>(0);
    private final transient Deque<TaskCompletionListener> completionListeners = new ArrayDeque<>(0);
    private final transient Deque<TaskFailureListener> failureListeners = new ArrayDeque<>(0);
    private volatile boolean completed;
    private volatile boolean failed;

    RunningTaskContext(
            Task task, StageDefinition stage, KillSwitch killSwitch, Services services, TaskAccumulators accumulators) {
        this.task = task;
        this.stage = stage;
        this.killSwitch = killSwitch;
        this.services = services;
        this.accumulators = accumulators;
    }

    /** The broadcast values of the executor whose task this thread runs; null on other threads. */
    public static @Nullable BroadcastStore currentBroadcasts() {
        return get() instanceof RunningTaskContext context ? context.services.broadcasts : null;
    }

    /** Only on a task's thread. */
    public static Codecs currentCodecs() {
        return ((RunningTaskContext) requireNonNull(get())).services.codecs;
    }

    public String executorId() {
        return services.executorId;
    }

    public Settings settings() {
        return services.settings;
    }

    /** The split behind a partition of a source that this task may read. */
    public Optional<Split> splitOf(BlockId partition) {
        for (Task.SourcePartition source : task.inputs()) {
            if (source.block().equals(partition) && source.input() instanceof Input.Stored stored) {
                return Optional.of(stored.split());
            }
        }
        return Optional.empty();
    }

    /** Lends a thread of the program's, which pulls the task's records, the task's context and class loader. */
    <T> T lendTo(Supplier<T> work) {
        Thread thread = Thread.currentThread();
        TaskContext ownContext = get();
        ClassLoader ownLoader = thread.getContextClassLoader();
        if (equals(ownContext)) {
            return work.get();
        }
        setCurrent(this);
        thread.setContextClassLoader(services.codecs.loader());
        try {
            return work.get();
        } finally {
            setCurrent(ownContext);
            thread.setContextClassLoader(ownLoader);
        }
    }

    /** Calls the listeners on another thread, since they are the user's code and the caller must not block. */
    synchronized void interrupted() {
        if (!interruptListeners.isEmpty()) {
            new DaemonThreads("interrupt")
                    .newThread(() -> {
                        Throwable failure = callAll(
                                interruptListeners,
                                listener -> listener.onTaskInterrupted(this, KillSwitch.REASON),
                                null);
                        if (failure != null) {
                            LoggerFactory.getLogger(RunningTaskContext.class)
                                    .warn("A task's interrupt listener failed", failure);
                        }
                    })
                    .start();
        }
    }

    void enter() {
        setCurrent(this);
    }

    /** Calls the listeners. Returns what the task failed with: its own failure, or else a listener's. */
    @Nullable
    Throwable leave(@Nullable Throwable ownFailure) {
        Throwable failure = complete(preCompletionListeners, announce(ownFailure));
        completed = true;
        failure = complete(completionListeners, failure);
        setCurrent(null);
        return failure;
    }

    /** One that throws fails the task at once, so that the others see that. */
    private @Nullable Throwable complete(Deque<TaskCompletionListener> listeners, @Nullable Throwable earlier) {
        return callAll(
                listeners,
                listener -> {
                    try {
                        listener.onTaskCompletion(this);
                    } catch (Throwable e) {
                        announce(e);
                        throw e;
                    }
                },
                earlier);
    }

    private @Nullable Throwable announce(@Nullable Throwable failure) {
        if (failure == null) {
            return null;
        }
        failed = true;
        return callAll(failureListeners, listener -> listener.onTaskFailure(this, failure), failure);
    }

    private <L> @Nullable Throwable callAll(Deque<L> listeners, Consumer<L> call, @Nullable Throwable earlier) {
        Throwable failure = earlier;
        for (L listener = next(listeners); listener != null; listener = next(listeners)) {
            try {
                call.accept(listener);
            } catch (Throwable e) {
                if (failure == null) {
                    failure = e;
                } else if (!e.equals(failure)) {
                    failure.addSuppressed(e);
                }
            }
        }
        return failure;
    }

    private synchronized <L> @Nullable L next(Deque<L> listeners) {
        return listeners.pollLast();
    }

    @Override
    public synchronized TaskContext addTaskCompletionListener(TaskCompletionListener listener) {
        completionListeners.add(listener);
        return this;
    }

    @Override
    public synchronized TaskContext addTaskFailureListener(TaskFailureListener listener) {
        failureListeners.add(listener);
        return this;
    }

    @Override
    public int partitionId() {
        return task.partition();
    }

    @Override
    public int numPartitions() {
        return stage.partitions();
    }

    @Override
    public int stageId() {
        return stage.stageId();
    }

    @Override
    public int stageAttemptNumber() {
        return stage.stageAttempt();
    }

    @Override
    public int attemptNumber() {
        return task.attempt();
    }

    @Override
    public long taskAttemptId() {
        return task.id();
    }

    @Override
    public boolean isCompleted() {
        return completed;
    }

    @Override
    public boolean isFailed() {
        return failed;
    }

    @Override
    public boolean isInterrupted() {
        return killSwitch.isFlipped();
    }

    @Override
    public synchronized TaskContext addTaskPreCompletionListener(TaskCompletionListener listener) {
        preCompletionListeners.add(listener);
        return this;
    }

    @Override
    public synchronized TaskContext addTaskInterruptListener(TaskInterruptListener listener) {
        interruptListeners.add(listener);
        if (isInterrupted()) {
            interrupted();
        }
        return this;
    }

    @Override
    public void killTaskIfInterrupted() {
        killSwitch.check();
    }

    @Override
    public @Nullable String getLocalProperty(String key) {
        return stage.properties().get(key);
    }

    @Override
    public int cpus() {
        return services.settings.get(SchedulerKeys.TASK_CPUS);
    }

    @Override
    public void registerAccumulator(AccumulatorV2<?, ?> accumulator) {
        accumulators.add(accumulator);
    }
}
