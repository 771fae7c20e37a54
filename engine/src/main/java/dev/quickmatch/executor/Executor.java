package dev.quickmatch.executor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Values;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.MessageTooLarge;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.security.Tokens;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does what the driver says, in a JVM of its own or in the driver's. No message blocks its sender. */
public final class Executor implements Receiver<ToExecutor>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Executor.class);

    /**
     * Users' iterators nest as deep as their {@code mapPartitions} calls. Only the pages that are touched cost memory.
     */
    public static final long TASK_STACK_BYTES = 64 * Values.MIB;

    /** Encoded in advance, since it is printed when the heap is full. */
    private static final byte[] HEAP_STAYS_FULL =
            ("The executor exits, because its heap stays full after a task has failed."
                            + " Raise --executor-memory, or keep less in static fields.\n")
                    .getBytes(UTF_8);

    private static final int STOP_WAIT_SECONDS = 2;

    /** The executor does not close the folders. */
    public record Setup(String id, int cores, Settings settings, ClassLoader loader, LocalFolders folders) {}

    private final ExecutorServices services;
    private final @Nullable Network network;
    private final ExecutorService taskThreads;
    private final Map<Integer, LoadedStage> stages = new HashMap<>();
    private final Map<Long, RunningTask> running = new ConcurrentHashMap<>();
    private final CompletableFuture<Optional<String>> ended = new CompletableFuture<>();

    /** Dropping an RDD waits for the cache's lock and for the disk, which a network thread must not. */
    private final java.util.concurrent.Executor dropThreads;

    /** Done when the RDDs named so far are gone. Later tasks wait for it, since they may cache them again. */
    private CompletableFuture<Void> drops = CompletableFuture.completedFuture(null);

    private boolean gaveUp;

    /**
     * {@code network} reaches other executors, which know this one as {@code self}. Both are null if there are none.
     */
    public Executor(Setup setup, Connection<ToDriver> driver, @Nullable Network network, @Nullable Peer self) {
        this.services = new ExecutorServices(setup, driver, network, self);
        this.network = network;
        this.taskThreads = Executors.newFixedThreadPool(services.slots, new DaemonThreads("task", TASK_STACK_BYTES));
        this.dropThreads = network == null ? Runnable::run : services.serverThreads;
    }

    /** Tells the driver that it is ready for tasks. */
    public void register(Address address, @Nullable String logUrl) {
        services.driver.send(new ToDriver.Register(
                new Peer(services.executorId, address), services.slots, services.cacheCapacity, logUrl));
    }

    Receiver<PeerRequest> serve(Connection<PeerReply> peer) {
        return new BlockServer(services, peer);
    }

    /** Waits for the end. Returns the reason, unless it was that the driver said stop. */
    Optional<String> awaitEnd() {
        return ended.join();
    }

    @Override
    public void receive(ToExecutor message) {
        if (gaveUp || ended.isDone()) {
            return;
        }
        if (message instanceof ToExecutor.Launch launch) {
            launch.stages().forEach(stage -> stages.put(stage.run(), new LoadedStage(stage)));
            launch.tasks().forEach(this::start);
        } else if (message instanceof ToExecutor.ForgetStage forget) {
            stages.remove(forget.run());
        } else if (message instanceof ToExecutor.Kill kill) {
            Optional.ofNullable(running.get(kill.task())).ifPresent(RunningTask::kill);
        } else if (message instanceof ToExecutor.DropAllWork) {
            stages.clear();
            running.values().forEach(RunningTask::kill);
        } else if (message instanceof ToExecutor.DropRdd drop) {
            services.store.forget(drop.rdd());
            drops = drops.thenRunAsync(() -> services.cache.remove(drop.rdd()), dropThreads)
                    .exceptionally(failure -> {
                        LOG.warn("Could not drop the cached partitions of RDD {}", drop.rdd(), failure);
                        return null;
                    });
        } else if (message instanceof ToExecutor.DropShuffle drop) {
            services.serverThreads.execute(() -> services.shuffles.remove(drop.shuffle()));
        } else if (message instanceof ToExecutor.DropBroadcast drop) {
            services.broadcasts.remove(drop.broadcast());
            services.pieces.remove(drop.broadcast());
        } else if (message instanceof ToExecutor.UseStore use) {
            services.store.use(use.store());
        } else if (message instanceof ToExecutor.HandOver order) {
            services.replicaThreads.execute(new HandOverCopier(order, services));
        } else if (message instanceof ToExecutor.AddFile file) {
            services.addedFiles.expect(file);
        } else if (message instanceof ToExecutor.Reply reply) {
            services.driverReplies.complete(reply.request(), message);
        } else if (message instanceof ToExecutor.FreshTokens tokens) {
            Tokens.adopt(requireNonNull(network).secret().unseal(tokens.sealed()));
        } else if (message instanceof ToExecutor.SetLogLevel set) {
            Logging.setLevel(set.level());
        } else if (message instanceof ToExecutor.Stop) {
            ended.complete(Optional.empty());
        }
    }

    private void start(Task task) {
        RunningTask attempt = new RunningTask(task, requireNonNull(stages.get(task.run())), services);
        running.put(task.id(), attempt);
        CompletableFuture<Void> dropped = drops;
        taskThreads.execute(() -> {
            try {
                dropped.join();
                runAndReport(task.id(), attempt);
            } finally {
                running.remove(task.id());
            }
            // Results lie outside the memory budget, so a slot makes no more until the last one is on its way.
            CompletableFuture<Boolean> drained = new CompletableFuture<>();
            services.driver.whenDrained(() -> drained.complete(true));
            drained.join();
        });
    }

    private void runAndReport(long task, RunningTask attempt) {
        try {
            services.driver.send(attempt.run());
        } catch (MessageTooLarge e) {
            report(task, new TaskOutcome.Fatal(String.valueOf(e.getMessage())));
        } catch (Throwable e) {
            // Most likely there was no memory to send the result. The driver must still hear of the task.
            attempt.makeRoom(e);
            for (int tries = 1; !tryToReport(task, attempt, e); tries++) {
                if (tries == RunningTask.CLEAN_UP_TRIES && network != null) {
                    try {
                        System.err.write(HEAP_STAYS_FULL, 0, HEAP_STAYS_FULL.length);
                    } finally {
                        Runtime.getRuntime().halt(1);
                    }
                }
            }
        }
    }

    /** Does not use {@link HeapReserve#retry}, as there may be no room even for a lambda. */
    private boolean tryToReport(long task, RunningTask attempt, Throwable failure) {
        try {
            report(task, attempt.threw(failure));
            return true;
        } catch (OutOfMemoryError e) {
            HeapReserve.releaseAndPause();
            return false;
        }
    }

    private void report(long task, TaskOutcome outcome) {
        services.driver.send(ToDriver.TaskEnded.unmeasured(task, outcome));
    }

    /** A message was too large for the heap. Later ones may depend on it, so the driver must replace this executor. */
    void giveUp() {
        gaveUp = true;
        services.driver.send(new ToDriver.OutOfMemory("it had no memory to receive a task's function or input. "
                + MemoryAdvice.EXECUTOR.heapRemedy("send less with each task, in more partitions")));
    }

    @Override
    public void closed(String reason) {
        ended.complete(Optional.of(reason));
    }

    /** Kills the tasks, and gives them a moment to clean up. */
    @Override
    public void close() {
        ended.complete(Optional.empty());
        services.driverReplies.close("the executor is stopping");
        running.values().forEach(RunningTask::kill);
        taskThreads.shutdown();
        services.serverThreads.shutdown();
        services.replicaThreads.shutdown();
        services.store.readerThreads.shutdown();
        try {
            taskThreads.awaitTermination(STOP_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        services.cache.clear();
        services.fileSystems.close();
    }
}
