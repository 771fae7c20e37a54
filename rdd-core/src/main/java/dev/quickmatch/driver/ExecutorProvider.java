package dev.quickmatch.driver;

import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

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

        /** Cheap: work begins in {@link ExecutorProvider#start}. */
        ExecutorProvider create(Settings settings);
    }

    /** The driver, as a provider sees it. Safe for any thread. */
    interface Listener {
        /**
         * Opens the driver's port to executors that have the secret. Call it once, before launching any.
         *
         * @param host the name under which executors reach this JVM
         * @param bindHost the local address to listen on
         */
        Address listen(String host, String bindHost, Secret secret) throws IOException;

        /** The local folder in which {@code spark.files} lie under their names. */
        Path filesRoot();

        /** An executor has ended, whether or not it had registered. The provider replaces it by itself. */
        void executorLost(String executorId, String reason);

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
     */
    record Application(String id, int executors, int coresPerExecutor) {}

    /** Returns once demands can be taken. Throws {@link UsageException} for what the user must mend. */
    Application start(Listener driver) throws IOException;

    /** Replaces the earlier demand. No executor is started before the first. */
    void request(Demand demand);

    /** The driver has given up on an executor: end it if it still runs, and replace it. Unknown ids are ignored. */
    void release(String executorId);

    /** The rack of a host, if known. May block on first sight of a host; never called on the event loop. */
    default Optional<String> rackOf(String host) {
        return Optional.empty();
    }

    /**
     * The context has stopped, and has told its executors to exit. Also called if {@link #start} threw.
     *
     * @param exitCode what the program gave to {@code stop}, or 0
     */
    void stop(int exitCode);
}
