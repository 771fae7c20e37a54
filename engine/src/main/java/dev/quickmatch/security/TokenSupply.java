package dev.quickmatch.security;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps executors in tokens for every file system that the driver opens. It does nothing unless the driver has a
 * Kerberos ticket. Safe for any thread.
 */
public final class TokenSupply implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TokenSupply.class);
    private static final Duration LEAST_WAIT = Duration.ofSeconds(1);

    private final Settings settings;
    private final Consumer<byte[]> toExecutors;
    private final Set<URI> covered = new HashSet<>();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("tokens"));

    public TokenSupply(Settings settings, Consumer<byte[]> toExecutors) {
        this.settings = settings;
        this.toExecutors = toExecutors;
    }

    /** Tasks that are launched after this has returned can reach the file system. */
    public synchronized void cover(URI root, Configuration configuration) throws IOException {
        if (!covered.contains(root) && Login.hasTicket()) {
            supply(root, configuration);
            covered.add(root);
        }
    }

    private void supply(URI root, Configuration configuration) throws IOException {
        Tokens.Lease lease = Tokens.lease(List.of(root), settings, configuration);
        if (lease.credentials().numberOfTokens() > 0) {
            toExecutors.accept(Tokens.toBytes(lease.credentials()));
            lease.usableFor().ifPresent(wait -> supplyAfter(wait, root, configuration));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It reports its own failures.
    private synchronized void supplyAfter(Duration wait, URI root, Configuration configuration) {
        if (timer.isShutdown()) {
            return;
        }
        timer.schedule(
                () -> {
                    try {
                        supply(root, configuration);
                    } catch (IOException | RuntimeException e) {
                        LOG.warn(
                                "{}. Executors lose their access when their token ends. {}",
                                e.getMessage(),
                                settings.find(SecurityKeys.KEYTAB).isPresent()
                                        ? "It will be tried again."
                                        : "A long job needs --principal and --keytab.");
                        supplyAfter(settings.get(SecurityKeys.RETRY_WAIT), root, configuration);
                    }
                },
                Math.max(LEAST_WAIT.toMillis(), wait.toMillis()),
                TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
