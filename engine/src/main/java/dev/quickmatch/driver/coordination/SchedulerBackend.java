package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.AllocationPolicy;
import dev.quickmatch.scheduler.SchedulerPolicy;
import dev.quickmatch.ui.UiProxy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts and stops the {@link Coordinator} and the {@link ExecutorProvider}, and makes the first requests for
 * executors. Safe for any thread.
 */
public final class SchedulerBackend {

    private final Settings settings;
    private final @Nullable AllocationPolicy dynamic;
    private final Coordinator coordinator;
    private final DriverEndpoint endpoint;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("driver"));
    private volatile @Nullable ExecutorProvider provider;
    private int executors;
    private boolean demanded;

    private float reportedProgress;

    /** {@code jars} are those that executors fetch before they start. */
    public SchedulerBackend(
            Settings settings,
            SchedulerPolicy policy,
            UserCodeRunner userCode,
            SharedPieces pieces,
            List<ToExecutor.Jar> jars,
            Supplier<Path> filesRoot,
            EventRecorder recorder) {
        this.settings = settings;
        this.dynamic = policy.allocation();
        this.coordinator = new Coordinator(policy, userCode, timer, () -> requireNonNull(provider), recorder);
        this.endpoint = new DriverEndpoint(
                settings,
                coordinator,
                pieces,
                jars,
                filesRoot,
                hosts -> requireNonNull(provider).racksOf(hosts),
                timer);
    }

    public Coordinator coordinator() {
        return coordinator;
    }

    public Optional<UiProxy> uiProxy() {
        return requireNonNull(provider).uiProxy();
    }

    /** Sets the level on the executors that are up, and on those still to come. */
    public void setLogLevel(String level) {
        endpoint.setLogLevel(level);
    }

    /** Sends Hadoop's tokens, sealed with the application's secret, to every current and future executor. */
    public void sendTokens(byte[] tokens) {
        coordinator.tellCurrentAndFutureExecutors(
                new ToExecutor.FreshTokens(endpoint.secret().seal(tokens)));
    }

    /** Executors are asked for when the first job shows where its input is, or when none has come for a while. */
    @SuppressWarnings("FutureReturnValueIgnored") // A provider reports its failures to the endpoint.
    public ExecutorProvider.Application start(ExecutorProvider chosen) throws IOException {
        provider = chosen;
        ExecutorProvider.Application started = chosen.start(endpoint);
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

        return application;
    }

    /** Tells the provider how far the running jobs have come, if that has changed. For one thread. */
    public void reportProgress(float share) {
        if (share != reportedProgress) {
            reportedProgress = share;
            requireNonNull(provider).progress(share);
        }
    }

    /** Call it before each job, with the job's input partitions on each host. */
    synchronized void prepareFor(Map<String, Integer> inputsByHost) {
        endpoint.learnRacks(inputsByHost.keySet());
        // Once dynamic allocation has started, every demand is the scheduler's.
        if (!demanded || (dynamic == null && !inputsByHost.isEmpty())) {
            requireNonNull(provider).request(new ExecutorProvider.Demand(executors, inputsByHost));
        }
        if (!demanded) {
            demanded = true;
            int enough = (int) Math.ceil(settings.get(SchedulerKeys.MIN_REGISTERED_RATIO) * executors);
            long untilMillis = MonotonicClock.nowMillis()
                    + settings.get(SchedulerKeys.MAX_REGISTERED_WAIT).toMillis();
            coordinator.tell(scheduler -> {
                scheduler.expectExecutors(enough, untilMillis);
                scheduler.startAllocating();
            });
        }
    }

    public void stop(int exitCode) {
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
            endpoint.close();
        }
    }
}
