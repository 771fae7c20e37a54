package dev.quickmatch.ui;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.history.History;
import dev.quickmatch.history.LiveHistory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows a {@link LiveHistory} as a progress bar and a web UI, and keeps it up to date on a timer. The web server starts
 * after the first jobs have. Safe for any thread.
 */
public final class Monitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
    private static final long SERVER_DELAY_MILLIS = 500;
    private static final long BAR_TICK_MILLIS = 200;
    private static final long TICK_MILLIS = 1_000;

    private final Settings settings;
    private final @Nullable ProgressBar bar;
    private final LiveHistory history;
    private final IntConsumer killJob;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("monitor"));
    private final CompletableFuture<Optional<String>> url = new CompletableFuture<>();

    private volatile boolean urlKnownToUser;

    /** These are guarded by this. */
    private @Nullable UiProxy uiProxy;

    private @Nullable WebServer server;
    private volatile boolean closed;

    public Monitor(Settings settings, LiveHistory history, IntConsumer killJob) {
        this.killJob = killJob;
        this.history = history;
        this.settings = settings;
        bar = settings.get(UiKeys.PROGRESS) && ProgressBar.isErrorATerminal() ? new ProgressBar(System.err) : null;
    }

    /** Call it once the history has started. Without a proxy, the UI is for this machine alone. {@code progress} is
     * told regularly which share of the running jobs is done. */
    @SuppressWarnings("FutureReturnValueIgnored") // They report their own failures.
    public synchronized void start(@Nullable UiProxy proxy, Consumer<Float> progress) {
        uiProxy = proxy;

        if (UiKeys.isServed(settings)) {
            timer.schedule(this::serve, SERVER_DELAY_MILLIS, TimeUnit.MILLISECONDS);
        } else {
            url.complete(Optional.empty());
        }

        long period = bar == null ? TICK_MILLIS : BAR_TICK_MILLIS;
        timer.scheduleWithFixedDelay(() -> tick(progress), period, period, TimeUnit.MILLISECONDS);
    }

    /** Call it after a job's end is recorded, and before the program goes on to print. */
    public void clearBar() {
        if (bar != null) {
            synchronized (bar) {
                bar.clear();
            }
        }
    }

    /** Where the UI is, once it listens. */
    public Optional<String> url() {
        urlKnownToUser = true;
        synchronized (this) {
            if (!closed && !url.isDone()) {
                timer.execute(this::serve);
            }
        }
        return url.join();
    }

    private synchronized void serve() {
        if (url.isDone()) {
            return;
        }
        try {
            UiProxy proxy = uiProxy;
            String host = proxy == null ? InetAddress.getLoopbackAddress().getHostAddress() : proxy.bindHost();
            AccessControl access = new AccessControl(proxy, history.read(now -> now.application.user()), settings);
            server = new WebServer(
                    host,
                    UiKeys.PORT,
                    settings.get(UiKeys.PORT_RETRIES),
                    settings,
                    new LiveSite(history, access, killJob));
            String own = new URI(
                            "http", null, proxy == null ? "localhost" : proxy.host(), server.port(), null, null, null)
                    .toString();
            if (proxy != null) {
                proxy.announce().accept(own);
            }
            url.complete(Optional.of(proxy == null ? own : proxy.url()));
            LOG.info("The web UI is at {}", url.join().orElseThrow());
        } catch (IOException | URISyntaxException | RuntimeException | LinkageError e) {
            LOG.warn("There is no web UI: {}.", e instanceof IOException ? e.getMessage() : e.toString());
            url.complete(Optional.empty());
        }
    }

    private void tick(Consumer<Float> progress) {
        try {
            progress.accept(history.read(History::progress));
            if (bar == null) {
                return;
            }
            synchronized (bar) {
                history.read(now ->
                                closed ? Optional.<String>empty() : ProgressBar.line(now, System.currentTimeMillis()))
                        .ifPresentOrElse(line -> draw(bar, line), bar::clear);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.warn("Some events were lost on their way to the web UI", e);
        }
    }

    private void draw(ProgressBar shown, String line) {
        if (!urlKnownToUser && url.isDone()) {
            urlKnownToUser = true;
            url.join().ifPresent(address -> shown.say("Web UI: " + address));
        }
        shown.show(line);
    }

    @Override
    public void close() {
        WebServer serving;
        synchronized (this) {
            closed = true;
            timer.shutdownNow();
            url.complete(Optional.empty());
            serving = server;
        }
        clearBar();
        if (serving != null) {
            serving.close();
        }
    }
}
