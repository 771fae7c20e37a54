package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.scheduler.Allocation;
import dev.quickmatch.scheduler.Policy;
import dev.quickmatch.ui.Gateway;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An application's executors: their provider, and what is asked of it. Safe for any thread. */
final class Fleet {
    private static final int PROGRESS_SECONDS = 1;

    private final Settings settings;
    private final @Nullable Allocation dynamic;
    private final Coordinator coordinator;
    private final ExecutorGate gate;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("driver"));
    private volatile @Nullable ExecutorProvider provider;
    private int executors;
    private boolean demanded;

    /** Only for the timer's thread. */
    private float reportedProgress;

    Fleet(
            Settings settings,
            Policy policy,
            UserCode userCode,
            SharedPieces pieces,
            Supplier<Path> filesRoot,
            Recorder recorder) {
        this.settings = settings;
        this.dynamic = policy.allocation();
        this.coordinator = new Coordinator(policy, userCode, pieces, timer, () -> requireNonNull(provider), recorder);
        this.gate = new ExecutorGate(
                settings,
                coordinator,
                filesRoot,
                host -> requireNonNull(provider).rackOf(host),
                timer);
    }

    Coordinator coordinator() {
        return coordinator;
    }

    Optional<Gateway> gateway() {
        return requireNonNull(provider).gateway();
    }

    ExecutorGate gate() {
        return gate;
    }

    /** Executors are asked for when the first job shows where its input is, or when none has come for a while. */
    @SuppressWarnings("FutureReturnValueIgnored") // A provider reports its failures to the gate.
    ExecutorProvider.Application start(ExecutorProvider chosen) throws IOException {
        provider = chosen;
        ExecutorProvider.Application started = chosen.start(gate);
        ExecutorProvider.Application application = dynamic == null
                ? started
                : new ExecutorProvider.Application(started.id(), dynamic.initial(), started.coresPerExecutor());
        synchronized (this) {
            executors = application.executors();
        }
        timer.schedule(
                () -> prepareFor(Map.of()), settings.get(Keys.PLACEMENT_WAIT).toMillis(), TimeUnit.MILLISECONDS);
        long gcMillis = Math.max(1, settings.get(StorageKeys.PERIODIC_GC).toMillis());
        timer.scheduleWithFixedDelay(System::gc, gcMillis, gcMillis, TimeUnit.MILLISECONDS);
        timer.scheduleWithFixedDelay(this::reportProgress, PROGRESS_SECONDS, PROGRESS_SECONDS, TimeUnit.SECONDS);
        return application;
    }

    private void reportProgress() {
        float share = Completion.of(coordinator.status());
        if (share != reportedProgress) {
            reportedProgress = share;
            requireNonNull(provider).progress(share);
        }
    }

    /** Call it before each job, with the job's input partitions on each host. */
    synchronized void prepareFor(Map<String, Integer> inputsByHost) {
        gate.learnRacks(inputsByHost.keySet());
        // Once dynamic allocation has started, every demand is the scheduler's.
        if (!demanded || (dynamic == null && !inputsByHost.isEmpty())) {
            requireNonNull(provider).request(new ExecutorProvider.Demand(executors, inputsByHost));
        }
        if (!demanded) {
            demanded = true;
            int enough = (int) Math.ceil(settings.get(SchedulerKeys.MIN_REGISTERED_RATIO) * executors);
            long untilMillis = Coordinator.nowMillis()
                    + settings.get(SchedulerKeys.MAX_REGISTERED_WAIT).toMillis();
            coordinator.tell(scheduler -> {
                scheduler.expectExecutors(enough, untilMillis);
                scheduler.startAllocating();
            });
        }
    }

    void stop(int exitCode) {
        coordinator
                .end("The job was cancelled, because its context was stopped.")
                .join();
        timer.shutdownNow();
        try {
            ExecutorProvider started = provider;
            if (started != null) {
                started.stop(exitCode);
            }
        } finally {
            gate.close();
        }
    }

    /** The provider of a master that is not built in. */
    static ExecutorProvider plugIn(Master master, Settings settings) {
        for (ExecutorProvider.Factory factory :
                ServiceLoader.load(ExecutorProvider.Factory.class, Fleet.class.getClassLoader())) {
            if (factory.supports(master)) {
                return factory.create(settings);
            }
        }
        throw new UsageException("The master " + settings.values().get(Keys.MASTER.key())
                + " needs dev.quickmatch:yarn-client on the class path. Add it, or use bin/spark-submit.");
    }
}
