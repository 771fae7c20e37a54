package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Failures;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.io.Split;
import dev.quickmatch.pipeline.KillFlag;
import dev.quickmatch.pipeline.Pipeline;
import dev.quickmatch.plan.Input;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.shuffle.Workspace;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.BroadcastStore;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What a task's functions can learn about it, and their listeners. An API wraps it. Safe for any thread. */
public final class RunningTaskContext {
    private static final ThreadLocal<@Nullable RunningTaskContext> CURRENT = new ThreadLocal<>();

    private final Task task;
    private final StageDefinition stage;
    private final KillFlag killFlag;
    private final ExecutorServices services;
    private final TaskAccumulators accumulators;
    private final Workspace workspace;
    private final Deque<Runnable> preCompletionListeners = new ArrayDeque<>(0);
    private final Deque<Consumer<String>> interruptListeners = new ArrayDeque<>(0);
    private final Deque<Runnable> completionListeners = new ArrayDeque<>(0);
    private final Deque<Consumer<Throwable>> failureListeners = new ArrayDeque<>(0);
    private volatile boolean completed;
    private volatile boolean failed;
    private volatile @Nullable Split openSplit;
    private volatile @Nullable Object wrapper;

    /** Set while the task computes. */
    volatile @Nullable Pipeline pipeline;

    RunningTaskContext(
            Task task,
            StageDefinition stage,
            KillFlag killFlag,
            ExecutorServices services,
            TaskAccumulators accumulators,
            Workspace workspace) {
        this.task = task;
        this.stage = stage;
        this.killFlag = killFlag;
        this.services = services;
        this.accumulators = accumulators;
        this.workspace = workspace;
    }

    /** Null outside a task. */
    public static @Nullable RunningTaskContext current() {
        return CURRENT.get();
    }

    public void setOpenSplit(@Nullable Split split) {
        openSplit = split;
    }

    /** The part of one file that the task opened last, if that is what it opened. */
    public Split.@Nullable FileRange openFileRange() {
        Split split = openSplit;
        if (split instanceof Split.OfFormat format && format.uris().size() == 1) {
            return new Split.FileRange(format.uris().get(0), format.start(), format.length(), format.hosts());
        }
        return split instanceof Split.FileRange range ? range : null;
    }

    /** The broadcast values of the executor whose task this thread runs; null on other threads. */
    public static @Nullable BroadcastStore currentBroadcasts() {
        RunningTaskContext context = current();
        return context == null ? null : context.services.broadcasts;
    }

    /** Only on a task's thread. */
    public static Codecs currentCodecs() {
        return requireNonNull(current()).services.codecs;
    }

    /** The API's object for this task, made at the first call. Programs lock on it, and use it as a key. */
    public <T> T wrapper(Class<T> type, Function<RunningTaskContext, T> wrap) {
        // Functions may ask for each record, so only the first call locks.
        Object known = wrapper;
        return type.cast(known != null ? known : makeWrapper(wrap));
    }

    private synchronized Object makeWrapper(Function<RunningTaskContext, ?> wrap) {
        if (wrapper == null) {
            wrapper = wrap.apply(this);
        }
        return wrapper;
    }

    public String executorId() {
        return services.executorId;
    }

    public Settings settings() {
        return services.settings;
    }

    /** The records of a partition behind the task's own, as {@link Pipeline#open(BlockId)} gives them. */
    public Optional<Iterator<@Nullable Object>> open(BlockId partition) {
        return requireNonNull(pipeline, "The task has ended").open(partition);
    }

    /** The error for a partition that the task was not told how to compute. */
    public static RuntimeException undeclared(BlockId block) {
        return Failures.raise("A task asked for partition " + block.partition() + " of RDD " + block.rdd()
                + ", which its own does not depend on. Name that partition in getDependencies, or keep its Partition"
                + " object in yours. Only compute may read another RDD in a task.");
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

    /**
     * Runs work with the task's context and class loader, also on a thread of the program's that pulls the task's
     * records.
     */
    public <T> T runAsTask(Supplier<T> work) {
        Thread thread = Thread.currentThread();
        RunningTaskContext ownContext = current();
        ClassLoader ownLoader = thread.getContextClassLoader();
        if (equals(ownContext)) {
            return work.get();
        }
        CURRENT.set(this);
        thread.setContextClassLoader(services.codecs.loader());
        try {
            return work.get();
        } finally {
            CURRENT.set(ownContext);
            thread.setContextClassLoader(ownLoader);
        }
    }

    /** Calls the listeners on another thread, since they are the user's code and the caller must not block. */
    synchronized void interrupted() {
        if (!interruptListeners.isEmpty()) {
            new DaemonThreads("interrupt")
                    .newThread(() -> {
                        Throwable failure =
                                callAll(interruptListeners, listener -> listener.accept(KillFlag.REASON), null);
                        if (failure != null) {
                            LoggerFactory.getLogger(RunningTaskContext.class)
                                    .warn("A task's interrupt listener failed", failure);
                        }
                    })
                    .start();
        }
    }

    void enter() {
        CURRENT.set(this);
    }

    /** Calls the listeners. Returns what the task failed with: its own failure, or else a listener's. */
    @Nullable
    Throwable leave(@Nullable Throwable ownFailure) {
        Throwable failure = complete(preCompletionListeners, notifyFailure(ownFailure));
        completed = true;
        failure = complete(completionListeners, failure);
        CURRENT.set(null);
        return failure;
    }

    /** A listener that throws fails the task at once, so that the later listeners see it as failed. */
    private @Nullable Throwable complete(Deque<Runnable> listeners, @Nullable Throwable earlier) {
        return callAll(
                listeners,
                listener -> {
                    try {
                        listener.run();
                    } catch (Throwable e) {
                        notifyFailure(e);
                        throw e;
                    }
                },
                earlier);
    }

    private @Nullable Throwable notifyFailure(@Nullable Throwable failure) {
        if (failure == null) {
            return null;
        }
        failed = true;
        return callAll(failureListeners, listener -> listener.accept(failure), failure);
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

    public synchronized void addTaskCompletionListener(Runnable listener) {
        completionListeners.add(listener);
    }

    public synchronized void addTaskFailureListener(Consumer<Throwable> listener) {
        failureListeners.add(listener);
    }

    public int partitionId() {
        return task.partition();
    }

    public int numPartitions() {
        return stage.partitions();
    }

    public int stageId() {
        return stage.stageId();
    }

    public int stageAttemptNumber() {
        return stage.stageAttempt();
    }

    public int attemptNumber() {
        return task.attempt();
    }

    public long taskAttemptId() {
        return task.id();
    }

    public boolean isCompleted() {
        return completed;
    }

    public boolean isFailed() {
        return failed;
    }

    public boolean isInterrupted() {
        return killFlag.isSet();
    }

    public synchronized void addTaskPreCompletionListener(Runnable listener) {
        preCompletionListeners.add(listener);
    }

    public synchronized void addTaskInterruptListener(Consumer<String> listener) {
        interruptListeners.add(listener);
        if (isInterrupted()) {
            interrupted();
        }
    }

    public void killTaskIfInterrupted() {
        killFlag.check();
    }

    public @Nullable String getLocalProperty(String key) {
        return stage.properties().get(key);
    }

    public Map<String, String> localProperties() {
        return stage.properties();
    }

    /** For a language whose operators run outside the JVM, and spill through it. */
    public Workspace workspace() {
        return workspace;
    }

    public int cpus() {
        return services.settings.get(SchedulerKeys.TASK_CPUS);
    }

    public void registerAccumulator(MergeableAccumulator<?> accumulator) {
        accumulators.add(accumulator);
    }
}
