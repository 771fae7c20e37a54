package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.Secret;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The driver's end of executors' connections, and the listener to which the provider reports. */
final class DriverEndpoint implements ExecutorProvider.Listener, AutoCloseable {
    private final Coordinator coordinator;
    private final SharedPieces pieces;
    private final List<ToExecutor.Jar> jars;
    private final Supplier<Path> filesRoot;
    private final Function<Collection<String>, Map<String, String>> racksOf;
    private final ExecutorService rackResolver;
    private final Set<String> registered = new HashSet<>();
    private volatile Settings settings;
    private volatile @Nullable Network network;

    /** {@code racksOf} may block, so it is called on {@code rackResolver}. */
    DriverEndpoint(
            Settings settings,
            Coordinator coordinator,
            SharedPieces pieces,
            List<ToExecutor.Jar> jars,
            Supplier<Path> filesRoot,
            Function<Collection<String>, Map<String, String>> racksOf,
            ExecutorService rackResolver) {
        this.settings = settings;
        this.coordinator = coordinator;
        this.pieces = pieces;
        this.jars = jars;
        this.filesRoot = filesRoot;
        this.racksOf = racksOf;
        this.rackResolver = rackResolver;
    }

    @Override
    public Address listen(String host, String bindHost, Secret secret) throws IOException {
        Network opened = new Network(secret, settings);
        network = opened;
        return new Address(
                host,
                opened.listen(
                        new Address(bindHost, settings.get(Keys.DRIVER_PORT)),
                        ToDriver.class,
                        ToExecutor.class,
                        this::admit));
    }

    @Override
    public Path filesRoot() {
        return filesRoot.get();
    }

    @Override
    public void executorEnded(String executorId, String reason, boolean failed) {
        coordinator.executorEnded(executorId, reason, failed);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the executors to be told.
    public void failed(String reason) {
        coordinator.end(reason);
    }

    @Override
    public void hostDraining(String host, boolean draining) {
        coordinator.tell(scheduler -> scheduler.setDraining(host, draining));
    }

    @Override
    public void executorDraining(String executorId) {
        coordinator.tell(scheduler -> scheduler.drain(executorId));
    }

    /** Sets the level on the executors that are up, and on those still to come. */
    void setLogLevel(String level) {
        settings = settings.with(Keys.LOG_LEVEL, level);
        coordinator.tellExecutors(new ToExecutor.SetLogLevel(level));
    }

    void learnRacks(Collection<String> hosts) {
        Map<String, String> racks = hosts.isEmpty() ? Map.of() : racksOf.apply(hosts);
        if (!racks.isEmpty()) {
            coordinator.tell(scheduler -> scheduler.learnRacks(racks));
        }
    }

    @Override
    public synchronized void awaitExecutors(int count, Duration limit) throws InterruptedException {
        long deadline = MonotonicClock.nowMillis() + limit.toMillis();
        for (long left = limit.toMillis();
                registered.size() < count && left > 0 && !coordinator.hasEnded();
                left = deadline - MonotonicClock.nowMillis()) {
            wait(Math.min(left, 100));
        }
    }

    private synchronized void noteRegistered(String executor) {
        registered.add(executor);
        notifyAll();
    }

    @Override
    public Receiver<ToDriver> admit(Connection<ToExecutor> wire) {
        return new Receiver.Skipping<>() {
            private final Connection<ToExecutor> connection = new ExecutorConnection(wire, this::receive);
            private volatile @Nullable Peer executor;

            /**
             * The running tasks whose accumulator updates for a cached partition were skipped for lack of memory. They
             * must fail.
             */
            private final Set<Long> incomplete = ConcurrentHashMap.newKeySet();

            @Override
            public void receive(ToDriver message) {
                if (message instanceof ToDriver.AskSettings) {
                    connection.send(new ToExecutor.ApplicationSettings(settings, jars));
                } else if (message instanceof ToDriver.NeedPiece need) {
                    connection.send(pieces.answer(need, executor));
                } else if (message instanceof ToDriver.Register registration) {
                    executor = registration.executor();
                    register(registration, connection);
                } else if (message instanceof ToDriver.TaskEnded ended && incomplete.contains(ended.task())) {
                    skipped(ToDriver.TaskEnded.class, ended.task());
                } else {
                    coordinator.received(requireNonNull(executor), connection, message);
                }
            }

            @Override
            public void skipped(Class<?> type, long task) {
                if (type == ToDriver.BlockComputed.class) {
                    incomplete.add(task);
                } else if (type == ToDriver.TaskEnded.class) {
                    incomplete.remove(task);
                    receive(ToDriver.TaskEnded.unmeasured(task, new TaskOutcome.Fatal(JobHandle.noRoom())));
                }
            }

            @Override
            public void closed(String reason) {
                Peer lost = executor;
                if (lost != null) {
                    coordinator.executorDisconnected(lost.executorId(), reason);
                }
            }
        };
    }

    private void register(ToDriver.Register registration, Connection<ToExecutor> connection) {
        try {
            rackResolver.execute(() -> {
                try {
                    learnRacks(List.of(registration.executor().address().host()));
                } finally {
                    coordinator.executorRegistered(registration, connection);
                    noteRegistered(registration.executor().executorId());
                }
            });
        } catch (RejectedExecutionException stopped) {
            connection.send(new ToExecutor.Stop());
        }
    }

    @Override
    public void close() {
        Network opened = network;
        if (opened != null) {
            opened.close();
        }
    }

    /** The application's secret. Call it only after {@link #listen}. */
    Secret secret() {
        return requireNonNull(network).secret();
    }
}
