package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.closure.JavaSerial;
import dev.quickmatch.io.RecordSink;
import dev.quickmatch.io.TaskIo;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.pipeline.KillFlag;
import dev.quickmatch.pipeline.Pipeline;
import dev.quickmatch.pipeline.RecordCount;
import dev.quickmatch.pipeline.TaskEnvironment;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.FrequentKeys;
import dev.quickmatch.shuffle.MissingShuffleInput;
import dev.quickmatch.shuffle.PartitionedWriter;
import dev.quickmatch.shuffle.ShuffleReader;
import dev.quickmatch.shuffle.Workspace;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One attempt, from its launch to its outcome. */
final class RunningTask implements TaskEnvironment {
    private static final long INTERRUPT_AFTER_MILLIS = 500;

    /**
     * How often cleaning up is tried on a full heap. Another task that fills the heap fails sooner, so what outlasts
     * these tries is held for good.
     */
    static final int CLEAN_UP_TRIES = 100;

    private final Task task;
    private final LoadedStage stage;
    private final ExecutorServices services;
    private final KillFlag killFlag = new KillFlag();
    private final Workspace workspace;
    private final ShuffleReader shuffleReader;
    private final TaskAccumulators accumulators;
    private final TaskCache cache;
    private final TaskMetricsCollector metrics;
    private final RunningTaskContext context;
    private @Nullable Map<BlockId, Input> inputs;
    private boolean writesShuffle;
    private long oversizedResultBytes;
    private @Nullable Thread thread;

    RunningTask(Task task, LoadedStage stage, ExecutorServices services) {
        this.task = task;
        this.stage = stage;
        this.services = services;
        Runnable killCheck = killFlag::check;
        this.workspace = services.workspace(new TaskResources(services.budget), killCheck);
        this.shuffleReader = new ShuffleReader(
                services.executorId, services.shuffles, services::fetchPage, services.maxBytesInFlight, killCheck);
        this.accumulators = new TaskAccumulators(services.codecs);
        this.metrics = new TaskMetricsCollector(services);
        this.cache = new TaskCache(task, services, workspace.resources(), accumulators, metrics);
        this.context = new RunningTaskContext(task, stage.definition, killFlag, services, accumulators, workspace);
    }

    /**
     * Safe for any thread. Most tasks end at their next record. An interrupt closes whatever channel the task is using,
     * which other tasks may share, so only a task that still runs a moment later is interrupted.
     */
    void kill() {
        killFlag.set();
        context.interrupted();
        CompletableFuture.delayedExecutor(INTERRUPT_AFTER_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(this::interrupt);
    }

    private synchronized void interrupt() {
        if (thread != null) {
            thread.interrupt();
        }
    }

    private synchronized void runOn(@Nullable Thread current) {
        thread = current;
    }

    /** Runs the task on this thread. Its memory and files are given back before this returns. */
    ToDriver.TaskEnded run() {
        metrics.start();
        TaskOutcome outcome = attempt();
        return new ToDriver.TaskEnded(
                task.id(), outcome, killFlag.isSet(), metrics.finish(workspace.resources(), outcome));
    }

    private TaskOutcome attempt() {
        ClassLoader loader = services.codecs.loader();
        Thread.currentThread().setContextClassLoader(loader);
        List<byte[]> result = List.of();
        Throwable failure = null;
        Runnable closeResources = workspace.resources()::close;
        context.enter();
        runOn(Thread.currentThread());
        try {
            killFlag.check();
            HeapReserve.refill();
            services.addedFiles.fetchPending();
            StagePlan plan = stage.plan(loader);
            writesShuffle = plan.output() instanceof Output.WriteShuffle;
            context.pipeline = new Pipeline(plan, services.copies, this);
            result = context.pipeline.run(task.partition());
        } catch (Throwable e) {
            failure = e;
            makeRoom(e);
        }
        // The functions may hold much memory, which cleaning up after a full heap needs.
        context.pipeline = null;
        runOn(null);
        Thread.interrupted();
        try {
            failure = context.leave(failure);
            if (workspace.resources().isOrderUnrepeatable()) {
                services.driver.send(new ToDriver.OrderUnrepeatable(task.id()));
            }
        } finally {
            HeapReserve.retry(closeResources, CLEAN_UP_TRIES);
        }
        try {
            return outcome(result, failure);
        } catch (Throwable e) {
            // Serialising the accumulators runs the program's code.
            return threw(e);
        }
    }

    /** Frees memory after the task has failed. It allocates nothing. */
    void makeRoom(Throwable failure) {
        accumulators.discard();
        if (failure instanceof OutOfMemoryError) {
            HeapReserve.release();
        }
    }

    TaskOutcome threw(Throwable failure) {
        makeRoom(failure);
        return new TaskOutcome.Threw(Failure.of(
                failure,
                services.self == null ? MemoryAdvice.DRIVER : MemoryAdvice.EXECUTOR,
                "hold less in each task, with more partitions or fewer cores"));
    }

    private TaskOutcome outcome(List<byte[]> result, @Nullable Throwable failure) {
        MissingShuffleInput miss = shuffleReader.miss().orElse(null);
        if (miss != null) {
            return new TaskOutcome.MissedShuffleInput(miss.shuffle(), miss.holder(), String.valueOf(miss.getMessage()));
        } else if (cache.miss() != null) {
            return new TaskOutcome.MissedBlock(String.valueOf(cache.miss().getMessage()));
        } else if (oversizedResultBytes > 0) {
            return new TaskOutcome.ResultTooLarge(oversizedResultBytes);
        }
        return failure == null
                ? new TaskOutcome.Succeeded(
                        writesShuffle ? List.of() : result, accumulators.finish(), writesShuffle ? result : List.of())
                : threw(failure);
    }

    /**
     * Throws if the task was killed or missed some input, even if the user's code swallowed that exception, so that no
     * partial output is kept.
     */
    private void checkInputComplete() {
        killFlag.check();
        shuffleReader.miss().ifPresent(miss -> {
            throw miss;
        });
        if (cache.miss() != null) {
            throw cache.miss();
        }
    }

    @Override
    public Workspace workspace() {
        return workspace;
    }

    @Override
    public KillFlag killFlag() {
        return killFlag;
    }

    @Override
    public RecordCount inputCount() {
        return metrics.inputCount;
    }

    @Override
    public Iterator<@Nullable Object> openOnAnyThread(Supplier<Iterator<@Nullable Object>> open) {
        return context.runAsTask(open);
    }

    @Override
    public Iterator<@Nullable Object> readSource(Op read, BlockId partition, boolean kept) throws IOException {
        Input input = inputOf(partition);
        if (input instanceof Input.Stored stored) {
            metrics.opened(stored.split());
            context.setOpenSplit(stored.split());
            return ((Op.Read) read).source().open(stored.split(), io(kept));
        }
        return services.codecs.decode(((Input.Slice) input).chunks().iterator());
    }

    @Override
    public FrequentKeys frequentKeys() {
        return metrics.frequentKeys();
    }

    @Override
    public Object customPartition(BlockId partition) {
        return JavaSerial.read(((Input.Custom) inputOf(partition)).partition(), services.codecs.loader());
    }

    private Input inputOf(BlockId partition) {
        if (task.inputs().size() == 1 && task.inputs().get(0).block().equals(partition)) {
            return task.inputs().get(0).input();
        }
        if (inputs == null) {
            inputs = task.inputs().stream()
                    .collect(Collectors.toMap(Task.SourcePartition::block, Task.SourcePartition::input, (a, b) -> a));
        }
        Input input = inputs.get(partition);
        if (input == null) {
            throw RunningTaskContext.undeclared(partition);
        }
        return input;
    }

    @Override
    public Iterator<byte[]> readShuffle(int shuffle, int partition) {
        return metrics.fetched(shuffleReader.read(stage.shuffle(shuffle), partition));
    }

    @Override
    public boolean isPersisted(int rdd) {
        return stage.definition.persisted().containsKey(rdd);
    }

    @Override
    public Iterator<@Nullable Object> readCached(BlockId block, Supplier<Iterator<@Nullable Object>> compute) {
        CacheLevel level = requireNonNull(stage.definition.persisted().get(block.rdd()));
        return cache.read(block, level, () -> Iterators.onEnd(compute.get(), this::checkInputComplete));
    }

    @Override
    public void publishMapOutput(int shuffle, PartitionedWriter output) {
        checkInputComplete();
        services.shuffles.put(shuffle, task.partition(), output);
        metrics.published(output);
    }

    @Override
    public RecordSink.Part openPart(RecordSink sink) throws IOException {
        return workspace
                .resources()
                .closeAtEnd(metrics.saving(sink.openPart(task.partition(), task.attempt(), io(false))));
    }

    private TaskIo io(boolean keepsRecords) {
        return new TaskIo(
                services.fileSystems,
                services.codecs,
                workspace.resources(),
                workspace.killCheck(),
                services::warnOnce,
                keepsRecords);
    }

    @Override
    public boolean mayCommit() {
        checkInputComplete();
        ToExecutor reply = services.askDriver(number -> new ToDriver.MayCommit(number, task.id()));
        return ((ToExecutor.CommitAnswer) reply).allowed();
    }

    @Override
    public void checkResultSize(long bytes) {
        if (services.maxResultBytes > 0 && bytes > services.maxResultBytes) {
            oversizedResultBytes = bytes;
            throw Failures.taskKilled("its result is too large");
        }
    }
}
