package dev.quickmatch.ui;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.EventWriter;
import dev.quickmatch.history.History;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes an application's events, and shows them. Recording one only appends it to a queue. The work is done in batches,
 * on a timer or for a request, and the web server starts after the first jobs have. Safe for any thread.
 */
public final class Monitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
    private static final long SERVER_DELAY_MILLIS = 500;
    private static final long BAR_TICK_MILLIS = 200;
    private static final long TICK_MILLIS = 1_000;

    private final Settings settings;
    private final @Nullable ProgressBar bar;
    private final boolean listens;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("monitor"));
    private final CompletableFuture<Optional<String>> url = new CompletableFuture<>();

    /** Without a lock, on which two tasks that end together would sleep for longer than a small one runs. */
    private final Queue<Event> pending = new ConcurrentLinkedQueue<>();

    private volatile boolean urlKnownToUser;

    /** These are guarded by this. */
    private @Nullable History history;

    private @Nullable EventWriter log;
    private @Nullable Gateway gateway;
    private @Nullable WebServer server;
    private boolean closed;

    /** It keeps what it is given until {@link #start}. */
    public Monitor(Settings settings) {
        this.settings = settings;
        bar = settings.get(UiKeys.PROGRESS) && ProgressBar.isErrorATerminal() ? new ProgressBar(System.err) : null;
        listens = bar != null || UiKeys.isServed(settings) || settings.get(UiKeys.EVENT_LOG);
    }

    /** Whether events are worth making. */
    public boolean listens() {
        return listens;
    }

    /** Takes over the writer. Without a gateway, the UI is for this machine alone. */
    @SuppressWarnings("FutureReturnValueIgnored") // They report their own failures.
    public synchronized void start(
            Event.ApplicationStarted application, @Nullable EventWriter writer, @Nullable Gateway proxy) {
        history = new History(application, History.Limits.of(settings));
        log = writer;
        gateway = proxy;
        if (writer != null) {
            writer.write(List.of(application));
        }
        if (UiKeys.isServed(settings)) {
            timer.schedule(this::serve, SERVER_DELAY_MILLIS, TimeUnit.MILLISECONDS);
        } else {
            url.complete(Optional.empty());
        }
        if (listens) {
            long period = bar == null ? TICK_MILLIS : BAR_TICK_MILLIS;
            timer.scheduleWithFixedDelay(this::tick, period, period, TimeUnit.MILLISECONDS);
        }
    }

    public void record(Event event) {
        pending.add(event);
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
            Gateway proxy = gateway;
            String host = proxy == null ? InetAddress.getLoopbackAddress().getHostAddress() : proxy.bindHost();
            server = new WebServer(
                    host,
                    settings,
                    proxy == null
                            ? Admission.ofThisMachine()
                            : Admission.through(
                                    proxy, requireNonNull(history).application.user(), settings),
                    (path, query) -> read(
                            now -> new Routes(new Views(now, System.currentTimeMillis(), true)).answer(path, query)));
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

    private void tick() {
        try {
            if (bar == null) {
                read(same -> same);
                return;
            }
            synchronized (bar) {
                read(now -> closed ? Optional.<String>empty() : ProgressBar.line(now, System.currentTimeMillis()))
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

    /** Brings the history up to date first. */
    private synchronized <T> T read(Function<History, T> reader) {
        List<Event> batch = new ArrayList<>();
        for (Event event = pending.poll(); event != null; event = pending.poll()) {
            batch.add(event);
        }
        if (log != null && !batch.isEmpty()) {
            log.write(batch);
        }
        batch.forEach(requireNonNull(history)::apply);
        return reader.apply(history);
    }

    /** Ends the event log, with what has been recorded. */
    @Override
    public void close() {
        WebServer serving;
        synchronized (this) {
            closed = true;
            timer.shutdownNow();
            url.complete(Optional.empty());
            serving = server;
            if (log != null) {
                record(new Event.ApplicationEnded(System.currentTimeMillis()));
                read(same -> same);
                log.close();
                log = null;
            }
        }
        clearBar();
        if (serving != null) {
            serving.close();
        }
    }
}
