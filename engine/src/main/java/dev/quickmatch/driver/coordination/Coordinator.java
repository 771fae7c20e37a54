package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.io.SharedStoreFolders;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.Command;
import dev.quickmatch.scheduler.Scheduler;
import dev.quickmatch.scheduler.SchedulerPolicy;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives the scheduler: turns the program's calls and executors' messages into its events, and carries out its
 * commands. Safe for any thread; its state is touched only in the event loop.
 */
public final class Coordinator {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
    private static final int REMEMBERED_WARNINGS = 10_000;

    private final EventLoop loop = new EventLoop(this::decide, this::crashed, this::restart);
    private final UserCodeRunner userCode;
    private final ScheduledExecutorService timer;
    private final Supplier<ExecutorProvider> provider;
    private final ExecutorRegistry executors;
    private final EventRecorder recorder;

    private final RunningJobs jobs;
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private Scheduler scheduler;
    private volatile @Nullable String endReason;
    private volatile @Nullable SharedStoreFolders store;

    /** The provider is not asked for before an executor has registered, or a job has been submitted. */
    Coordinator(
            SchedulerPolicy policy,
            UserCodeRunner userCode,
            ScheduledExecutorService timer,
            Supplier<ExecutorProvider> provider,
            EventRecorder recorder) {
        this.recorder = recorder;
        this.scheduler = new Scheduler(policy);
        this.userCode = userCode;
        this.timer = timer;
        this.provider = provider;
        this.executors = new ExecutorRegistry(() -> scheduler, provider, recorder);
        this.jobs = new RunningJobs(
                userCode, recorder, loop::post, (job, message) -> tell(current -> current.cancel(job, message)));
    }

    boolean hasEnded() {
        return endReason != null;
    }

    /** Calls the scheduler in the event loop, without waiting. */
    void tell(Consumer<Scheduler> event) {
        loop.post(() -> event.accept(scheduler));
    }

    /** Waits for the answer, so it must not be called in the event loop. */
    private <T> T ask(Function<Scheduler, T> question) {
        return CompletableFuture.supplyAsync(() -> question.apply(scheduler), loop::post)
                .join();
    }

    public List<ExecutorStatus> executors() {
        return ask(current -> executors.statuses());
    }

    /** See {@link Scheduler#killAndRetry}. Waits for the answer. */
    public boolean killAndRetry(long task) {
        return ask(current -> current.killAndRetry(task));
    }

    void tellExecutors(ToExecutor message) {
        loop.post(() -> executors.sendToAll(message));
    }

    /** The message is kept, and sent to each executor that registers later. */
    public void tellCurrentAndFutureExecutors(ToExecutor message) {
        loop.post(() -> executors.sendToCurrentAndFuture(message));
    }

    /** Call it before the first job, if the application has a shared store. */
    public void useStore(SharedStoreFolders folders) {
        store = folders;
        tellCurrentAndFutureExecutors(new ToExecutor.UseStore(folders.store()));
    }

    void submit(JobHandle job, Stage stage, BitSet partitions) {
        loop.post(() -> {
            // If this event is repeated after a restart, the restart has failed the job already.
            if (job.outcome.isDone()) {
                return;
            }
            jobs.add(job);
            if (endReason == null) {
                scheduler.jobSubmitted(job.id, stage, partitions, job.properties);
            } else {
                failJobs(endReason, null);
            }
        });
    }

    public void persist(int rdd, CacheLevel level) {
        tell(current -> current.persist(rdd, level));
    }

    /** For each partition, the executors that cache it. Waits for the answer. */
    public List<List<String>> holders(List<BlockId> partitions) {
        return ask(current -> partitions.stream()
                .map(block -> current.holders(block.rdd(), block.partition()))
                .toList());
    }

    public void dropShuffle(int shuffle) {
        tell(current -> current.dropShuffle(shuffle));
    }

    public void unpersist(int rdd) {
        recorder.rddDropped(rdd);
        tell(current -> current.unpersist(rdd));
    }

    /** The reason follows "Job N was cancelled". */
    void cancel(Predicate<JobHandle> wanted, String reason) {
        loop.post(() -> jobs.cancel(wanted, reason));
    }

    void executorRegistered(ToDriver.Register registration, Connection<ToExecutor> connection) {
        loop.post(() -> {
            if (endReason == null) {
                executors.register(registration, connection);
            } else {
                connection.send(new ToExecutor.Stop());
            }
        });
    }

    void executorDisconnected(String id, String reason) {
        whileRunning(() -> executors.disconnected(id, reason));
    }

    void executorEnded(String id, String reason, boolean failed) {
        whileRunning(() -> executors.ended(id, reason, failed));
    }

    private void whileRunning(Runnable event) {
        loop.post(() -> {
            if (endReason == null) {
                event.run();
            }
        });
    }

    /** A message from an executor that has registered. */
    void received(Peer executor, Connection<ToExecutor> connection, ToDriver message) {
        if (message instanceof ToDriver.TaskEnded ended) {
            if (ended.outcome() instanceof TaskOutcome.Succeeded map
                    && !map.keySamples().isEmpty()) {
                userCode.checkKeys(map, outcome -> taskEnded(ended, outcome));
            } else {
                taskEnded(ended, ended.outcome());
            }
        } else if (message instanceof ToDriver.BlockChanged changed) {
            loop.postLazily(() -> {
                executors.noteUse(executor.executorId(), changed.use());
                scheduler.blockChanged(executor.executorId(), changed.block(), changed.size() != null);
                recorder.blockChanged(executor.executorId(), changed.block(), changed.size());
            });
        } else if (message instanceof ToDriver.BlockStored stored) {
            loop.post(() -> {
                scheduler.blockStored(stored.block(), stored.file(), stored.size() != null);
                recorder.blockChanged(EventRecorder.SHARED_STORE, stored.block(), stored.size());
            });
        } else if (message instanceof ToDriver.HandedOver report) {
            loop.post(() -> scheduler.handedOver(executor.executorId(), report));
        } else if (message instanceof ToDriver.BlockComputed computed) {
            loop.postLazily(() -> scheduler.blockComputed(computed.task(), computed.block(), computed.updates()));
        } else if (message instanceof ToDriver.OrderUnrepeatable unrepeatable) {
            loop.postLazily(() -> scheduler.orderUnrepeatable(unrepeatable.task()));
        } else if (message instanceof ToDriver.MayCommit ask) {
            loop.post(() -> connection.send(
                    new ToExecutor.CommitAnswer(ask.request(), endReason == null && scheduler.mayCommit(ask.task()))));
        } else if (message instanceof ToDriver.OutOfMemory full) {
            whileRunning(() -> executors.replace(executor.executorId(), full.reason()));
        } else if (message instanceof ToDriver.Warning warning) {
            if (warnings.size() >= REMEMBERED_WARNINGS) {
                warnings.clear();
            }
            if (warnings.add(warning.message())) {
                LOG.warn("{}", warning.message());
            }
        }
    }

    private void taskEnded(ToDriver.TaskEnded ended, TaskOutcome outcome) {
        recorder.taskEnded(ended, outcome);
        loop.post(() -> scheduler.taskEnded(ended.task(), outcome));
    }

    /** Fails every running and later job, and tells the executors to exit. Done when they have been told. */
    CompletableFuture<Boolean> end(String reason) {
        CompletableFuture<Boolean> told = new CompletableFuture<>();
        loop.post(() -> {
            try {
                failJobs(reason, null);
                executors.stopAll();
                userCode.close();
                loop.close();
            } finally {
                told.complete(true);
            }
        });
        return told;
    }

    private void decide() {
        if (endReason == null) {
            scheduler.decide(MonotonicClock.nowMillis()).forEach(this::carryOut);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The loop reports its own failures.
    private void carryOut(Command command) {
        if (command instanceof Command.Send send) {
            executors.send(send.executor(), send.message());
        } else if (command instanceof Command.Result result) {
            jobs.result(result);
        } else if (command instanceof Command.StageStarted start) {
            recorder.stageStarted(start);
        } else if (command instanceof Command.StageEnded end) {
            recorder.stageEnded(end);
        } else if (command instanceof Command.JobSucceeded succeeded) {
            jobs.ended(succeeded.job(), command);
        } else if (command instanceof Command.JobFailed failed) {
            jobs.ended(failed.job(), command);
        } else if (command instanceof Command.AllTasksEnded last) {
            jobs.allTasksEnded(last.job());
        } else if (command instanceof Command.Accumulate accumulate) {
            jobs.accumulate(accumulate);
        } else if (command instanceof Command.WakeAt wake) {
            timer.schedule(
                    () -> loop.post(() -> {}), wake.millis() - MonotonicClock.nowMillis() + 1, TimeUnit.MILLISECONDS);
        } else if (command instanceof Command.Demand demand) {
            provider.get().request(new ExecutorProvider.Demand(demand.executors(), demand.tasksByHost()));
        } else if (command instanceof Command.Retire retire) {
            executors.retire(retire.executor());
        } else if (command instanceof Command.DeleteStored unneeded) {
            requireNonNull(store).delete(unneeded.files());
        } else if (command instanceof Command.RunGc) {
            timer.execute(System::gc);
        } else if (command instanceof Command.Warn warning) {
            LOG.warn("{}", warning.message());
        }
    }

    /** The scheduler's state of the running jobs may be wrong, so they fail. Later jobs get a new scheduler. */
    private void restart(VirtualMachineError error) {
        if (endReason == null) {
            OutOfMemoryError memory = Failure.behind(error, OutOfMemoryError.class);
            jobs.failAll(
                    "Job aborted: the driver failed while it scheduled tasks: " + error + "\n"
                            + (memory != null
                                    ? MemoryAdvice.DRIVER.remedy(memory, "keep less on the driver")
                                    : "Call the context from a shallower stack, or raise -Xss in --driver-java-options."),
                    null);
            scheduler = scheduler.restart(executors.slots());
            decide();
        }
    }

    /** The scheduler's state can no longer be trusted, so no job may go on. */
    private void crashed(Throwable bug) {
        failJobs("The driver failed: " + bug, Failure.of(bug));
    }

    private void failJobs(String reason, @Nullable Failure cause) {
        String first = Objects.requireNonNullElse(endReason, reason);
        endReason = first;
        jobs.failAll(first, cause);
    }
}
