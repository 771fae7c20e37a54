package dev.quickmatch.driver.provider;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.Secret;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.ui.UiProxy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A cluster manager, as the driver sees it. It starts executors, which then register with the driver by themselves.
 *
 * <p>The driver calls {@link #start} once, then the others from any thread, and {@link #stop} last. Only those two may
 * block.
 */
public interface ExecutorProvider {

    /** Found through {@link java.util.ServiceLoader}, for every master but the local ones. */
    interface Factory {
        boolean supports(Master master);

        Set<Ability> abilities();

        default int coresPerExecutor(Settings settings) {
            return settings.get(Keys.EXECUTOR_CORES);
        }

        /** Cheap: work begins in {@link ExecutorProvider#start}. */
        ExecutorProvider create(Settings settings, LocalResources resources);
    }

    /** What the driver must know of a provider. It never asks which one it has. */
    enum Ability {
        /** Tasks run in the driver's JVM, so they need no copy of its files, classes or tokens. */
        IN_PROCESS,
        /** Executors may run on other machines, which cannot read the driver's disk. */
        OTHER_HOSTS,
        /** The jars of the settings are on the driver's and the executors' class paths already. */
        SHIPS_JARS,
        /** The application runs as Hadoop's current user, and its executors need that user's tokens. */
        HADOOP_USER
    }

    /**
     * What the driver has on its own machine, for executors that run there.
     *
     * @param loader the program's class loader, which falls back to the jars
     */
    record LocalResources(ClassLoader loader, List<Path> jars, LocalFolders folders) {}

    /** The driver, as a provider sees it. Safe for any thread. */
    interface Listener {
        /**
         * Opens the driver's port to executors that have the secret. Call it once, before launching any.
         *
         * @param host the name under which executors reach this JVM
         * @param bindHost the local address to listen on
         */
        Address listen(String host, String bindHost, Secret secret) throws IOException;

        /** Connects an executor in the driver's JVM, which needs no port. Returns the driver's end. */
        Receiver<ToDriver> admit(Connection<ToExecutor> executor);

        /** Waits until so many executors have registered, or until the time is up. */
        void awaitExecutors(int count, Duration limit) throws InterruptedException;

        /** The local folder in which {@code spark.files} lie under their names. */
        Path filesRoot();

        /**
         * An executor has ended, whether or not it had registered. The provider replaces it by itself.
         *
         * @param failed false if the cluster took it away, which counts against none of its tasks
         */
        void executorEnded(String executorId, String reason, boolean failed);

        /** The cluster has begun to drain a host, as for a graceful decommission, or has stopped doing so. */
        void hostDraining(String host, boolean draining);

        /** The cluster will soon take an executor away, as by preemption. */
        void executorDraining(String executorId);

        /** No more executors will come. Every running and later job fails with this reason. */
        void failed(String reason);
    }

    /**
     * What the driver wants.
     *
     * @param executors how many should exist in all
     * @param tasksByHost for each host, the waiting tasks whose input it holds; empty if there is no preference
     */
    record Demand(int executors, Map<String, Integer> tasksByHost) {}

    /**
     * What was started.
     *
     * @param executors how many executors the settings ask for
     * @param cores those of all executors, which may differ in size
     */
    record Application(String id, int executors, int coresPerExecutor, int cores) {
        public Application(String id, int executors, int coresPerExecutor) {
            this(id, executors, coresPerExecutor, executors * coresPerExecutor);
        }
    }

    /** Returns once demands can be taken. Throws {@link UsageException} for what the user must mend. */
    Application start(Listener driver) throws IOException;

    /** Replaces the earlier demand. No executor is started before the first, and a smaller one ends none. */
    void request(Demand demand);

    /** The executor has started well, and takes tasks. */
    default void registered(String executorId) {}

    /**
     * The driver has lost its connection to an executor: end it if it still runs, and replace it. {@link
     * Listener#executorEnded} must follow unless it has been called already, since tasks may be waiting for it.
     */
    void release(String executorId);

    /** The driver is telling an idle executor to exit. Its end is no failure, and need not be reported. */
    default void retire(String executorId) {}

    /** The share of the running jobs that is done, from 0 to 1, for the cluster manager to show. */
    default void progress(float share) {}

    /** The number of the application's attempt, if each attempt has a driver of its own. */
    default Optional<String> attemptId() {
        return Optional.empty();
    }

    /** The proxy in front of the web UI. Without one, the UI is for this machine alone. */
    default Optional<UiProxy> uiProxy() {
        return Optional.empty();
    }

    /** The racks of those hosts whose rack is known. May block on first sight of a host; never called on the event loop. */
    default Map<String, String> racksOf(Collection<String> hosts) {
        return Map.of();
    }

    /**
     * The context has stopped, and has told its executors to exit. Also called if {@link #start} threw.
     *
     * @param exitCode what the program gave to {@code stop}, or 0
     */
    void stop(int exitCode);
}
