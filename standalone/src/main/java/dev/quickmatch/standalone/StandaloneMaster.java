package dev.quickmatch.standalone;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.ui.WebServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The master's process: it connects the {@link ClusterState} to the network, a clock and a page. */
public final class StandaloneMaster {
    private static final Logger LOG = LoggerFactory.getLogger(StandaloneMaster.class);
    private static final int DEFAULT_PORT = 7077;
    private static final int PAGE_PORT_RETRIES = 16;
    private static final int LOG_WAIT_SECONDS = 10;

    private final Map<Long, Connection<FromMaster>> links = new ConcurrentHashMap<>();
    private final Map<Long, CompletableFuture<String>> awaitedLogs = new ConcurrentHashMap<>();
    private final AtomicLong numbers = new AtomicLong();
    private final CompletableFuture<String> url = new CompletableFuture<>();

    private final String page;

    /** Guarded by itself. */
    private final ClusterState state;

    /** Returns what to tell the user, once it listens. The page's thread then keeps the JVM alive. */
    public static String start(Settings settings) throws IOException {
        ClusterSecret secret = ClusterSecret.readOrCreate(settings);
        String host = DaemonOption.MASTER_HOST.find().orElseGet(StandaloneMaster::hostName);
        int port = DaemonOption.MASTER_PORT.find().orElse(DEFAULT_PORT);
        try {
            return new StandaloneMaster(
                            DaemonOption.PAGE_PORT
                                    .find()
                                    .map(given -> settings.with(StandaloneKeys.UI_PORT, given.toString()))
                                    .orElse(settings),
                            host)
                    .listen(secret, settings, new Address(host, port));
        } catch (IOException e) {
            throw new UsageException(
                    "The master cannot start. " + e.getMessage() + ". Its options are --host, --port and --webui-port.",
                    e);
        }
    }

    private StandaloneMaster(Settings settings, String host) throws IOException {
        InetAddress address = InetAddress.getByName(settings.get(StandaloneKeys.UI_HOST));
        WebServer server = new WebServer(
                address.getHostAddress(),
                StandaloneKeys.UI_PORT,
                PAGE_PORT_RETRIES,
                settings,
                new MasterSite(this, address.isLoopbackAddress()));
        page = "//" + inUrl(address.isAnyLocalAddress() ? host : settings.get(StandaloneKeys.UI_HOST)) + ":"
                + server.port() + "/";
        state = new ClusterState(settings, page, MonotonicClock::nowMillis, this::send);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A tick that fails ends the process.
    private String listen(ClusterSecret secret, Settings settings, Address address) throws IOException {
        int port = secret.network(settings).listen(address, ToMaster.class, FromMaster.class, this::accept);
        url.complete(new Master.Standalone(inUrl(address.host()), port).toString());
        Executors.newSingleThreadScheduledExecutor(new DaemonThreads("tick"))
                .scheduleWithFixedDelay(() -> decide(state::tick), 1, 1, TimeUnit.SECONDS);
        return "The master is at " + url.join() + "\nIts page is http:" + page + "\nIts secret is in " + secret.file()
                + ". Every worker and every user needs a private copy.";
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getCanonicalHostName();
        } catch (UnknownHostException e) {
            throw new UsageException(
                    "This machine's name has no address: " + e.getMessage() + ". Give the master --host.", e);
        }
    }

    private static String inUrl(String host) {
        return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    }

    private Receiver<ToMaster> accept(Connection<FromMaster> connection) {
        long link = numbers.incrementAndGet();
        links.put(link, connection);
        return new Receiver<>() {
            @Override
            public void receive(ToMaster message) {
                if (message instanceof ToMaster.Log log) {
                    Optional.ofNullable(awaitedLogs.get(log.request()))
                            .ifPresent(awaited -> awaited.complete(log.text()));
                } else {
                    decide(() -> state.receive(link, message));
                }
            }

            @Override
            public void closed(String reason) {
                links.remove(link);
                decide(() -> state.disconnected(link, reason));
            }
        };
    }

    /** After an error the state cannot be trusted, and a new master gets it back from the others. */
    private void decide(Runnable event) {
        synchronized (state) {
            try {
                event.run();
            } catch (RuntimeException | Error e) {
                LOG.error("The master has failed. Applications carry on; start it again.", e);
                Runtime.getRuntime().halt(1);
            }
        }
    }

    private void send(long link, FromMaster message) {
        Optional.ofNullable(links.get(link)).ifPresent(connection -> connection.send(message));
    }

    /** For the page. It waits until the master has started. */
    <T> T inspect(BiFunction<String, ClusterState, T> view) {
        String own = url.join();
        synchronized (state) {
            return view.apply(own, state);
        }
    }

    /** The end of a log, if its worker is connected and answers. */
    Optional<String> readLog(Child.Id child, boolean errors) {
        Optional<Long> link = inspect((own, cluster) -> Stream.ofNullable(cluster.programs.get(child.program()))
                .flatMap(ProgramRecord::allChildren)
                .filter(known -> known.number == child.number())
                .flatMap(known -> cluster.workers.values().stream().filter(worker -> worker.id.equals(known.worker.id)))
                .map(worker -> worker.link)
                .findFirst());
        if (link.isEmpty()) {
            return Optional.empty();
        }
        long request = numbers.incrementAndGet();
        CompletableFuture<String> text = new CompletableFuture<>();
        awaitedLogs.put(request, text);
        send(link.get(), new FromMaster.ReadLog(request, child, errors));
        try {
            return text.orTimeout(LOG_WAIT_SECONDS, TimeUnit.SECONDS)
                    .handle((read, failure) -> Optional.ofNullable(read))
                    .join();
        } finally {
            awaitedLogs.remove(request);
        }
    }
}
