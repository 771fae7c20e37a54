package dev.quickmatch.executor;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.Secret;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life of an executor's JVM. */
public final class ExecutorProcess {
    static {
        Logging.configure();
    }

    private static final Logger LOG = LoggerFactory.getLogger(ExecutorProcess.class);
    private static final Duration EXIT_LIMIT = Duration.ofSeconds(15);

    private ExecutorProcess() {}

    /**
     * Registers with the driver and runs its tasks until it says stop or is gone.
     *
     * @return the exit code, 0 only if the driver said stop; the caller must exit with it, and the JVM is halted if
     *     that takes long
     */
    public static int run(ExecutorOptions options, Secret secret) {
        try {
            Optional<String> loss = serve(options, secret, ExecutorBootstrap.fetch(options, secret));
            loss.ifPresent(reason ->
                    LOG.error("Executor {} has lost its driver at {}: {}", options.id(), options.driver(), reason));
            return exitCode(loss);
        } catch (IOException e) {
            LOG.error("Executor {} cannot start. {}", options.id(), e.getMessage());
            return 1;
        }
    }

    private static Optional<String> serve(
            ExecutorOptions options, Secret secret, ExecutorBootstrap.Application application) throws IOException {
        Settings settings = application.settings();
        settings.find(Keys.LOG_LEVEL).ifPresent(Logging::setLevel);
        FilesRoot.set(options::filesRoot);
        ClassLoader loader = new UserClassLoader(
                application.jars(), ExecutorProcess.class.getClassLoader(), settings.get(Keys.EXECUTOR_JARS_FIRST));
        Thread.currentThread().setContextClassLoader(loader);
        CompletableFuture<Executor> made = new CompletableFuture<>();
        try (LocalFolders folders = options.localDirs().isEmpty()
                        ? LocalFolders.of(settings)
                        : new LocalFolders(options.localDirs(), settings);
                Network network = new Network(secret, settings)) {
            // Neither the driver nor a peer speaks before the registration, by which time the executor is made.
            int port = network.listen(
                    new Address(options.host(), 0),
                    PeerRequest.class,
                    PeerReply.class,
                    peer -> started(made).serve(peer));
            Connection<ToDriver> driver =
                    network.connect(options.driver(), ToExecutor.class, ToDriver.class, new Receiver.Skipping<>() {
                        @Override
                        public void skipped(Class<?> type, long id) {
                            started(made).giveUp();
                        }

                        @Override
                        public void receive(ToExecutor message) {
                            started(made).receive(message);
                        }

                        @Override
                        public void closed(String reason) {
                            var unused = made.thenAccept(executor -> executor.closed(reason));
                        }
                    });
            Address address = new Address(options.host(), port);
            try (Executor executor = new Executor(
                    new Executor.Setup(options.id(), options.cores(), settings, loader, folders),
                    driver,
                    network,
                    new Peer(options.id(), address))) {
                made.complete(executor);
                executor.register(address, options.logUrl());
                Optional<String> loss = executor.awaitEnd();
                haltIfStuck(options.id(), exitCode(loss));
                return loss;
            }
        }
    }

    /**
     * The executor, for a network thread, which must not wait for it. Throwing closes a connection that came too early.
     */
    private static Executor started(CompletableFuture<Executor> made) {
        if (!made.isDone()) {
            throw new IllegalStateException("The executor has not registered yet");
        }
        return made.join();
    }

    private static int exitCode(Optional<String> loss) {
        return loss.isPresent() ? 1 : 0;
    }

    /** A task that ignores interrupts may hold a lock that cleaning up needs, and a shutdown hook may never return. */
    private static void haltIfStuck(String id, int exitCode) {
        new DaemonThreads("exit")
                .newThread(() -> {
                    try {
                        Thread.sleep(EXIT_LIMIT.toMillis());
                        LOG.warn("Executor {} is still cleaning up after {} s, and halts", id, EXIT_LIMIT.toSeconds());
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    } finally {
                        Runtime.getRuntime().halt(exitCode);
                    }
                })
                .start();
    }
}
