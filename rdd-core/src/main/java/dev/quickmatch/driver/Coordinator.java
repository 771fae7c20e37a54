package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.net.Connection;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.Command;
import dev.quickmatch.scheduler.Policy;
import dev.quickmatch.scheduler.Scheduler;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joins the scheduler to the world: it turns calls and executors' messages into its events, and carries out its
 * commands. Safe for any thread; its state is touched only in the event loop.
 */
final class Coordinator {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);

    private final Scheduler scheduler;
    private final EventLoop loop = new EventLoop(this::decide, this::crashed);
    private final ScheduledExecutorService timer;
    private final Consumer<String> onDisconnect;
    private final AtomicInteger jobIds = new AtomicInteger();
    private final Map<Integer, JobHandle> jobs = new HashMap<>();
    private final Map<String, Connection<ToExecutor>> executors = new HashMap<>();

    /** An executor's end may be reported before its registration arrives. */
    private final Set<String> lostExecutors = new HashSet<>();

    private final Map<Long, List<byte[]>> broadcasts = new ConcurrentHashMap<>();
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private volatile @Nullable String endReason;

    /** {@code onDisconnect} is told of each executor whose connection ends while the application runs. */
    Coordinator(Policy policy, ScheduledExecutorService timer, Consumer<String> onDisconnect) {
        this.scheduler = new Scheduler(policy);
        this.timer = timer;
        this.onDisconnect = onDisconnect;
    }

    static long nowMillis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }

    boolean hasEnded() {
        return endReason != null;
    }

    /** Gives the scheduler an event that needs nothing else. */
    void tell(Consumer<Scheduler> event) {
        loop.post(() -> event.accept(scheduler));
    }

    void tellExecutors(ToExecutor message) {
        loop.post(() -> executors.values().forEach(executor -> executor.send(message)));
    }

    JobHandle submit(Stage stage, int firstPartition, int count) {
        JobHandle job = new JobHandle(jobIds.getAndIncrement(), new CompletableFuture<>(), new CompletableFuture<>());
        loop.post(() -> {
            jobs.put(job.id(), job);
            if (endReason == null) {
                scheduler.jobSubmitted(job.id(), stage, firstPartition, count);
            } else {
                failJobs(endReason, null);
            }
        });
        return job;
    }

    void addBroadcast(long id, List<byte[]> chunks) {
        broadcasts.put(id, chunks);
    }

    void removeBroadcast(long id) {
        broadcasts.remove(id);
        tellExecutors(new ToExecutor.DropBroadcast(id));
    }

    void executorRegistered(ToDriver.Register registration, Connection<ToExecutor> connection) {
        String id = registration.executor().executorId();
        loop.post(() -> {
            if (endReason != null || lostExecutors.contains(id)) {
                connection.send(new ToExecutor.Stop());
            } else {
                LOG.info("Executor {} is up at {}", id, registration.executor().address());
                executors.put(id, connection);
                scheduler.executorAdded(registration.executor(), registration.cores());
            }
        });
    }

    void executorLost(String id, String reason) {
        loop.post(() -> {
            lostExecutors.add(id);
            Connection<ToExecutor> connection = executors.remove(id);
            if (connection != null && endReason == null) {
                LOG.warn("Lost executor {}: {}. What it held will be recomputed.", id, reason);
                connection.close();
                scheduler.executorLost(id, reason);
                onDisconnect.accept(id);
            }
        });
    }

    /** A message from an executor that has registered. */
    void received(String executor, Connection<ToExecutor> connection, ToDriver message) {
        if (message instanceof ToDriver.TaskEnded ended) {
            loop.post(() -> scheduler.taskEnded(ended.task(), ended.outcome()));
        } else if (message instanceof ToDriver.BlockChanged changed) {
            loop.postLazily(() -> scheduler.blockChanged(executor, changed.block(), changed.present()));
        } else if (message instanceof ToDriver.MayCommit ask) {
            loop.post(() -> connection.send(
                    new ToExecutor.CommitAnswer(ask.request(), endReason == null && scheduler.mayCommit(ask.task()))));
        } else if (message instanceof ToDriver.Warning warning) {
            if (warnings.add(warning.message())) {
                LOG.warn("{}", warning.message());
            }
        } else if (message instanceof ToDriver.NeedBroadcast need) {
            connection.send(new ToExecutor.BroadcastValue(need.request(), broadcasts.get(need.broadcast())));
        }
    }

    /** Fails every running and later job, and tells the executors to exit. Done when they have been told. */
    CompletableFuture<Boolean> end(String reason) {
        CompletableFuture<Boolean> told = new CompletableFuture<>();
        loop.post(() -> {
            try {
                failJobs(reason, null);
                executors.values().forEach(executor -> executor.send(new ToExecutor.Stop()));
                executors.clear();
            } finally {
                told.complete(true);
            }
        });
        return told;
    }

    private void decide() {
        if (endReason == null) {
            scheduler.decide(nowMillis()).forEach(this::carryOut);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The loop reports its own failures.
    private void carryOut(Command command) {
        if (command instanceof Command.Send send) {
            Connection<ToExecutor> executor = executors.get(send.executor());
            if (executor != null) {
                executor.send(send.message());
            }
        } else if (command instanceof Command.JobSucceeded succeeded) {
            JobHandle job = requireNonNull(jobs.remove(succeeded.job()));
            job.quiet().complete(true);
            job.outcome().complete(command);
        } else if (command instanceof Command.JobFailed failed) {
            requireNonNull(jobs.get(failed.job())).outcome().complete(command);
        } else if (command instanceof Command.JobQuiet quiet) {
            requireNonNull(jobs.remove(quiet.job())).quiet().complete(true);
        } else if (command instanceof Command.WakeAt wake) {
            timer.schedule(() -> loop.post(() -> {}), wake.millis() - nowMillis() + 1, TimeUnit.MILLISECONDS);
        } else if (command instanceof Command.Warn warning) {
            LOG.warn("{}", warning.message());
        }
    }

    /** The scheduler's state can no longer be trusted, so no job may go on. */
    private void crashed(Throwable bug) {
        failJobs("The driver failed: " + bug, Failure.of(bug));
    }

    private void failJobs(String reason, @Nullable Failure cause) {
        String first = Objects.requireNonNullElse(endReason, reason);
        endReason = first;
        for (JobHandle job : jobs.values()) {
            job.outcome().complete(new Command.JobFailed(job.id(), first, cause));
            job.quiet().complete(true);
        }
        jobs.clear();
    }
}
