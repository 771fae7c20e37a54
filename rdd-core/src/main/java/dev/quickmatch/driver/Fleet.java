package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.scheduler.Policy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An application's executors: their provider, and what is asked of it. Safe for any thread. */
final class Fleet {
    private final Settings settings;
    private final Coordinator coordinator;
    private final ExecutorGate gate;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("driver"));
    private volatile @Nullable ExecutorProvider provider;
    private int executors;
    private boolean demanded;

    Fleet(Settings settings, Policy policy, UserCode userCode, SharedPieces pieces, Supplier<Path> filesRoot) {
        this.settings = settings;
        this.coordinator = new Coordinator(
                policy,
                userCode,
                pieces,
                timer,
                executor -> requireNonNull(provider).release(executor));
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

    ExecutorGate gate() {
        return gate;
    }

    /** Executors are asked for when the first job shows where its input is, or when none has come for a while. */
    @SuppressWarnings("FutureReturnValueIgnored") // A provider reports its failures to the gate.
    ExecutorProvider.Application start(ExecutorProvider chosen) throws IOException {
        provider = chosen;
        ExecutorProvider.Application application = chosen.start(gate);
        synchronized (this) {
            executors = application.executors();
        }
        timer.schedule(
                () -> prepareFor(Map.of()), settings.get(Keys.PLACEMENT_WAIT).toMillis(), TimeUnit.MILLISECONDS);
        long gcMillis = Math.max(1, settings.get(StorageKeys.PERIODIC_GC).toMillis());
        timer.scheduleWithFixedDelay(System::gc, gcMillis, gcMillis, TimeUnit.MILLISECONDS);
        return application;
    }

    /** Call it before each job, with the job's input partitions on each host. */
    synchronized void prepareFor(Map<String, Integer> inputsByHost) {
        if (!demanded) {
            int enough = (int) Math.ceil(settings.get(SchedulerKeys.MIN_REGISTERED_RATIO) * executors);
            long untilMillis = Coordinator.nowMillis()
                    + settings.get(SchedulerKeys.MAX_REGISTERED_WAIT).toMillis();
            coordinator.tell(scheduler -> scheduler.expectExecutors(enough, untilMillis));
        }
        if (!demanded || !inputsByHost.isEmpty()) {
            demanded = true;
            gate.learnRacks(inputsByHost.keySet());
            requireNonNull(provider).request(new ExecutorProvider.Demand(executors, inputsByHost));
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
