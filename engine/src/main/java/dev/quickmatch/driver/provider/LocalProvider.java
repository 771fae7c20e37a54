package dev.quickmatch.driver.provider;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.executor.Executor;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code local} masters: one executor in the driver's JVM, whose messages are plain calls. */
final class LocalProvider implements ExecutorProvider {
    private static final String EXECUTOR_ID = "driver";

    private final Executor.Setup setup;

    private @Nullable Executor executor;

    record Factory(Master.Local master) implements ExecutorProvider.Factory {
        @Override
        public boolean supports(Master other) {
            return master.equals(other);
        }

        @Override
        public Set<Ability> abilities() {
            return Set.of(Ability.IN_PROCESS);
        }

        @Override
        public int coresPerExecutor(Settings settings) {
            return master.threads();
        }

        @Override
        public ExecutorProvider create(Settings settings, LocalResources resources) {
            return new LocalProvider(master, settings, resources);
        }
    }

    private LocalProvider(Master.Local master, Settings settings, LocalResources resources) {
        this.setup =
                new Executor.Setup(EXECUTOR_ID, master.threads(), settings, resources.loader(), resources.folders());
    }

    @Override
    public Application start(Listener driver) {
        Direct<ToExecutor> toExecutor = new Direct<>();
        Direct<ToDriver> toDriver = new Direct<>();
        executor = new Executor(setup, toDriver, null, null);
        toExecutor.receiver = executor;
        toDriver.receiver = driver.admit(toExecutor);
        executor.register(new Address("localhost", 0), null);
        return new Application("local-" + System.currentTimeMillis(), 1, setup.cores());
    }

    @Override
    public void request(Demand demand) {}

    @Override
    public void release(String executorId) {}

    @Override
    public void stop(int exitCode) {
        if (executor != null) {
            executor.close();
        }
    }

    private static final class Direct<M> implements Connection<M> {
        private @Nullable Receiver<M> receiver;

        @Override
        public void send(M message) {
            requireNonNull(receiver).receive(message);
        }

        @Override
        public boolean isWithinHost() {
            return true;
        }

        @Override
        public void close() {}
    }
}
