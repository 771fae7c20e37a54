package dev.quickmatch.driver;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.executor.FilesRoot;
import dev.quickmatch.executor.UserClassLoader;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.plan.Lineage;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.StageCutter;
import dev.quickmatch.scheduler.Command;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** One application, from the creation of its context to the stop. Safe for any thread. */
public final class Driver {
    private static final Duration QUIET_WAIT = Duration.ofSeconds(10);

    /** Where the running context was made. A JVM has one at a time, as its files and its YARN application are one. */
    private static final AtomicReference<@Nullable String> RUNNING = new AtomicReference<>();

    private final Master master;
    private final LocalFolders folders;
    private final FileSystems fileSystems = new FileSystems();
    private final Fleet fleet;
    private final Codecs codecs;
    private final Lineage lineage;
    private final StageCutter cutter;
    private final Settings settings;
    private final int defaultParallelism;
    private final AtomicLong broadcastIds = new AtomicLong();
    private final Thread shutdownHook = new Thread(() -> stop(0), "quickmatch-shutdown");
    private final Object stopLock = new Object();
    private volatile boolean stopped;
    private @Nullable Configuration hadoopConfiguration;

    /** Throws {@code SparkException} if the settings are wrong, or the cluster cannot be used. */
    public static Driver start(Settings settings) {
        Logging.configure();
        String other = RUNNING.compareAndExchange(null, CallSite.current());
        if (other != null) {
            throw Sneaky.rethrow(new SparkException("Only one context can run in a JVM. Stop the first: " + other));
        }
        try {
            return new Driver(settings);
        } catch (Exception | Error e) {
            RUNNING.set(null);
            throw Sneaky.rethrow(
                    e instanceof UsageException ? new SparkException(String.valueOf(e.getMessage()), e) : e);
        }
    }

    private Driver(Settings given) throws IOException {
        given.validate();
        master = given.get(Keys.MASTER);
        given.get(Keys.APP_NAME);
        given.find(Keys.LOG_LEVEL).ifPresent(Logging::setLevel);
        folders = LocalFolders.of(given);
        Fleet started = null;
        try {
            ApplicationFiles files = new ApplicationFiles(given, folders, fileSystems);
            Path filesRoot = files.gatherFiles();
            FilesRoot.set(filesRoot);
            List<Path> jars = master instanceof Master.Yarn ? List.of() : files.gatherJars();
            ClassLoader loader = UserClassLoader.extend(
                    Objects.requireNonNullElse(
                            Thread.currentThread().getContextClassLoader(), Driver.class.getClassLoader()),
                    jars);
            started = new Fleet(given, filesRoot);
            ExecutorProvider.Application application = started.start(provider(given, jars, loader, started.gate()));
            int cores = application.executors() * application.coresPerExecutor();
            settings = given.with(Keys.APP_ID, application.id());
            defaultParallelism = given.find(Keys.DEFAULT_PARALLELISM).orElse(isLocal() ? cores : Math.max(2, cores));
            codecs = new Codecs(loader, given);
        } catch (Exception | Error e) {
            try (folders;
                    fileSystems) {
                if (started != null) {
                    started.stop(1);
                }
            }
            throw e;
        }
        fleet = started;
        cutter = new StageCutter(isLocal());
        Coordinator coordinator = fleet.coordinator();
        lineage = new Lineage(shuffle -> {
            int id = shuffle.id();
            Unreachable.then(shuffle, () -> coordinator.tell(scheduler -> scheduler.dropShuffle(id)));
        });
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    private ExecutorProvider provider(Settings given, List<Path> jars, ClassLoader loader, ExecutorGate gate) {
        if (master instanceof Master.Local local) {
            return new LocalProvider(local, given, loader, folders, gate);
        }
        return master instanceof Master.LocalCluster cluster
                ? new ChildJvmProvider(cluster, given, jars, folders, gate)
                : Fleet.plugIn(master, given);
    }

    public Settings settings() {
        return settings;
    }

    public boolean isLocal() {
        return master instanceof Master.Local;
    }

    public int defaultParallelism() {
        return defaultParallelism;
    }

    /** The program may change it. Each read and each save takes it as it then is. */
    public synchronized Configuration hadoopConfiguration() {
        if (hadoopConfiguration == null) {
            hadoopConfiguration = HadoopSettings.load(settings);
        }
        return hadoopConfiguration;
    }

    public void setLogLevel(String level) {
        Logging.setLevel(level);
        fleet.gate().setLogLevel(level);
    }

    public <T extends @Nullable Object> Broadcast<T> broadcast(T value) {
        checkRunning();
        Coordinator coordinator = fleet.coordinator();
        long id = broadcastIds.getAndIncrement();
        coordinator.addBroadcast(id, codecs.encodeOne(value));
        Broadcast<T> handle = new BroadcastHandle<>(id, value, coordinator);
        Unreachable.then(handle, () -> coordinator.removeBroadcast(id));
        return handle;
    }

    /** The node's partitions are cached from now on, until the program can no longer reach it. */
    void persist(Node node) {
        Coordinator coordinator = fleet.coordinator();
        int id = node.id();
        coordinator.tell(scheduler -> scheduler.persist(id));
        Unreachable.then(node, () -> coordinator.tell(scheduler -> scheduler.unpersist(id)));
    }

    void unpersist(Node node) {
        int id = node.id();
        fleet.coordinator().tell(scheduler -> scheduler.unpersist(id));
    }

    /** Runs a range of the node's partitions, and returns what they return, in order. */
    Iterator<@Nullable Object> run(Node node, Output output, int firstPartition, int count, String callSite) {
        checkRunning();
        if (count == 0) {
            return Collections.emptyIterator();
        }
        StageCutter.Cut cut = cutter.cut(node, output, callSite);
        fleet.prepareFor(cut.inputsByHost());
        JobHandle job = fleet.coordinator().submit(cut.result(), firstPartition, count);
        Command outcome = await(job, node, output instanceof Output.Save);
        if (outcome instanceof Command.JobFailed failed) {
            throw Sneaky.rethrow(new SparkException(
                    failed.message(),
                    failed.cause() == null ? null : failed.cause().toThrowable(codecs.loader())));
        }
        cut.settle();
        return codecs.decode(
                Iterators.flatMap(((Command.JobSucceeded) outcome).results().iterator(), List::iterator));
    }

    private Command await(JobHandle job, Node node, boolean writesFiles) {
        try {
            return job.outcome().get();
        } catch (InterruptedException | ExecutionException e) {
            fleet.coordinator().tell(scheduler -> scheduler.cancel(job.id(), "The job's thread was interrupted."));
            throw Sneaky.rethrow(e);
        } finally {
            if (writesFiles) {
                awaitQuiet(job);
            }
            // Otherwise the job's own shuffles could be dropped as unreachable.
            Reference.reachabilityFence(node);
        }
    }

    /** A task that still ran could make its folder again after the output had been cleaned up. */
    private void awaitQuiet(JobHandle job) {
        job.quiet()
                .completeOnTimeout(false, QUIET_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (stopped) {
            // Returns when the thread that is stopping the context has ended the executors.
            stop(0);
        }
    }

    Lineage lineage() {
        return lineage;
    }

    Codecs codecs() {
        return codecs;
    }

    FileSystems fileSystems() {
        return fileSystems;
    }

    void checkRunning() {
        if (stopped) {
            throw new IllegalStateException("This context has been stopped. Create another, and make the RDDs anew.");
        }
        if (TaskContext.get() != null) {
            throw Dataset.usedInTask();
        }
    }

    /** Returns when everything is released, also if another thread is doing the stopping. */
    public void stop(int exitCode) {
        synchronized (stopLock) {
            if (stopped) {
                return;
            }
            stopped = true;
            try (folders;
                    fileSystems) {
                fleet.stop(exitCode);
            } finally {
                RUNNING.set(null);
            }
        }
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException e) {
            // The JVM is shutting down, perhaps through this very hook.
        }
    }
}
