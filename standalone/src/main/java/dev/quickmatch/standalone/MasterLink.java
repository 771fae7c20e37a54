package dev.quickmatch.standalone;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.WrongSecret;
import dev.quickmatch.protocol.Failure;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection to the master, which is made anew whenever it is lost. */
final class MasterLink implements AutoCloseable {
    private static final long RETRY_MILLIS = 1000;

    /** Each method is called with the client's own lock held, which {@link #send} needs too. */
    interface Client {
        /** A connection has been made. What this sends goes first. */
        void connected();

        void receive(FromMaster message);

        void lost(String reason);

        /** Another try has failed. */
        default void stillLost(long millis, String reason) {}
    }

    final Master.Standalone master;
    final ClusterSecret secret;

    private final Network network;
    private final Client client;
    private final ScheduledExecutorService retries =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("master-link"));
    private @Nullable Connection<ToMaster> connection;
    private boolean closed;

    /** Throws {@link UsageException} if this user has no secret. */
    MasterLink(Master.Standalone master, Settings settings, Client client) {
        this.master = master;
        this.secret = ClusterSecret.read(settings);
        this.network = secret.network(settings);
        this.client = client;
    }

    /** Tries once. A wrong secret is a {@link UsageException}. */
    void connect() throws IOException {
        Session session = new Session();
        Connection<ToMaster> made;
        try {
            made = network.connect(
                    new Address(master.host(), master.port()), FromMaster.class, ToMaster.class, session);
        } catch (IOException e) {
            if (Failure.behind(e, WrongSecret.class) != null) {
                throw new UsageException(
                        "The master at " + master + " has another secret than the one in " + secret.file() + ". "
                                + ClusterSecret.remedy(secret.file()),
                        e);
            }
            throw e;
        }
        synchronized (client) {
            if (session.ended) {
                throw new IOException("The master at " + master + " has closed the connection");
            }
            session.began = true;
            connection = made;
            client.connected();
        }
    }

    /** As {@link #connect}, for one who cannot wait for a master. */
    void connectOrFail() {
        try {
            connect();
        } catch (IOException e) {
            throw new UsageException(
                    "No master answers at " + master + ". " + e.getMessage()
                            + ". Use the URL that sbin/start-master.sh has printed.",
                    e);
        }
    }

    /** Tries in the background until it succeeds. */
    void keepTrying() {
        retry(MonotonicClock.nowMillis());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A try reports its own failure.
    private void retry(long sinceMillis) {
        synchronized (client) {
            if (!closed) {
                retries.schedule(
                        () -> {
                            try {
                                connect();
                            } catch (IOException | UsageException e) {
                                synchronized (client) {
                                    client.stillLost(
                                            MonotonicClock.nowMillis() - sinceMillis, String.valueOf(e.getMessage()));
                                }
                                retry(sinceMillis);
                            }
                        },
                        RETRY_MILLIS,
                        TimeUnit.MILLISECONDS);
            }
        }
    }

    /** Returns false, and drops the message, if there is no connection. */
    boolean send(ToMaster message) {
        synchronized (client) {
            if (connection != null) {
                connection.send(message);
            }
            return connection != null;
        }
    }

    /** This machine's address on the route to the master. Nothing is sent. */
    InetAddress localAddress() {
        try (DatagramSocket route = new DatagramSocket()) {
            route.connect(new InetSocketAddress(InetAddress.getByName(master.host()), master.port()));
            return route.getLocalAddress();
        } catch (IOException e) {
            throw new UsageException("This machine cannot reach the master at " + master + ": " + e, e);
        }
    }

    /** What has been sent is written first. */
    @Override
    public void close() {
        synchronized (client) {
            closed = true;
            retries.shutdownNow();
            if (connection != null) {
                connection.close();
            }
        }
        network.close();
    }

    /** The master never speaks first, so no message comes before the session has begun. */
    private final class Session implements Receiver<FromMaster> {
        boolean began;
        boolean ended;

        @Override
        public void receive(FromMaster message) {
            synchronized (client) {
                client.receive(message);
            }
        }

        @Override
        public void closed(String reason) {
            synchronized (client) {
                ended = true;
                if (began) {
                    connection = null;
                    if (!closed) {
                        client.lost(reason);
                        keepTrying();
                    }
                }
            }
        }
    }
}
