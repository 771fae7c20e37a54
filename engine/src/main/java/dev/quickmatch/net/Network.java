package dev.quickmatch.net;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.NetworkKeys;
import dev.quickmatch.config.Settings;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.PreferHeapByteBufAllocator;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * One process's servers and connections. Each direction of a connection carries one sealed interface of records, made
 * of the types that {@link MessageCodec} lists.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel, which is reported.
public final class Network implements AutoCloseable {
    private static final int MAX_THREADS = 4;
    private static final int CONNECT_ATTEMPTS = 5;

    /** The operating system lowers it to its own limit. */
    private static final int BACKLOG = 65_535;

    /**
     * Heap arenas in chunks of 8 KiB times 2^7, and no direct ones. The JDK then copies through a few direct buffers
     * for each thread, so direct memory does not grow with connections or with messages.
     */
    private static final ByteBufAllocator BUFFERS =
            new PreferHeapByteBufAllocator(new PooledByteBufAllocator(false, MAX_THREADS, 0, 8192, 7, 64, 4, false));

    private final Secret secret;
    private final Duration timeout;
    private final Duration handshakeTimeout;
    private final boolean encrypt;
    private final EventLoopGroup threads;
    private final Set<PendingConnection<?, ?>> pendingConnections = ConcurrentHashMap.newKeySet();

    /** The {@link NetworkKeys} among the settings give its timeouts, and whether it encrypts. */
    public Network(Secret secret, Settings settings) {
        this.secret = secret;
        this.timeout = settings.get(NetworkKeys.TIMEOUT);
        this.handshakeTimeout = settings.get(NetworkKeys.HANDSHAKE_TIMEOUT);
        this.encrypt = NetworkKeys.encrypts(settings);
        int count = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
        this.threads = new NioEventLoopGroup(count, new DefaultThreadFactory("quickmatch-net", true));
    }

    /**
     * Listens until this network closes.
     *
     * @param receivers called for each peer that has proved the secret
     * @return the port, which is a free one if {@code bind} names port 0
     */
    public <I, O> int listen(
            Address bind, Class<I> incoming, Class<O> outgoing, Function<Connection<O>, Receiver<I>> receivers)
            throws IOException {
        Tls tls = encrypt ? Tls.server() : null;
        HandshakeLimiter limiter = new HandshakeLimiter(handshakeTimeout);
        ChannelFuture bound = new ServerBootstrap()
                .group(threads)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_BACKLOG, BACKLOG)
                .option(
                        ChannelOption.RCVBUF_ALLOCATOR,
                        new ServerChannelRecvByteBufAllocator().maxMessagesPerRead(HandshakeLimiter.ACCEPTED_AT_ONCE))
                .handler(limiter)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.ALLOCATOR, BUFFERS)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        Handshake handshake = new ServerHandshake(
                                secret, tls, handshakeTimeout, proved -> open(proved, incoming, outgoing, receivers));
                        handshake.outcome().whenComplete((same, refusal) -> limiter.handshakeEnded(channel, refusal));
                        channel.pipeline().addLast(handshake);
                    }
                })
                .bind(bind.host(), bind.port())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException("Cannot listen on " + bind + ": " + bound.cause(), bound.cause());
        }
        return ((InetSocketAddress) bound.channel().localAddress()).getPort();
    }

    private <I, O> Connection<O> open(
            Channel proved, Class<I> incoming, Class<O> outgoing, Function<Connection<O>, Receiver<I>> receivers) {
        WriteQueue<O> writeQueue = new WriteQueue<>(proved, outgoing);
        proved.pipeline()
                .addLast(new MessageChannel<>(proved, incoming, receivers.apply(writeQueue), writeQueue, timeout));
        return writeQueue;
    }

    /** Blocks until both ends have proved the secret. Not for network threads. */
    public <I, O> Connection<O> connect(Address server, Class<I> incoming, Class<O> outgoing, Receiver<I> receiver)
            throws IOException {
        CompletableFuture<Connection<O>> connection = startConnecting(server, incoming, outgoing, receiver);
        try {
            return connection.get();
        } catch (ExecutionException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e.getCause());
        } catch (InterruptedException e) {
            connection.thenAccept(Connection::close);
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while connecting to " + server);
        }
    }

    /**
     * Waits only to look up the host's name, so it is not for network threads either. If the connection fails, it does
     * so with an {@link IOException}, and the receiver hears nothing.
     */
    public <I, O> CompletableFuture<Connection<O>> startConnecting(
            Address server, Class<I> incoming, Class<O> outgoing, Receiver<I> receiver) {
        PendingConnection<I, O> pending = new PendingConnection<>(server, incoming, outgoing, receiver);
        pendingConnections.add(pending);
        pending.result.whenComplete((connection, failure) -> pendingConnections.remove(pending));
        try {
            if (encrypt) {
                // TLS's classes take a while to load, which is better done here than on a network thread.
                Tls.client();
            }
            pending.attempt(InetAddress.getByName(server.host()), 1);
        } catch (IOException e) {
            pending.fail(e);
        }
        return pending.result;
    }

    /** Closes every server and connection, without waiting for peers. */
    @Override
    public void close() {
        threads.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
        pendingConnections.forEach(PendingConnection::abandon);
    }

    /** A connection that is being made. */
    private final class PendingConnection<I, O> {
        final CompletableFuture<Connection<O>> result = new CompletableFuture<>();
        private final EventLoop thread = threads.next();
        private final Address server;
        private final Class<I> incoming;
        private final Class<O> outgoing;
        private final Receiver<I> receiver;

        PendingConnection(Address server, Class<I> incoming, Class<O> outgoing, Receiver<I> receiver) {
            this.server = server;
            this.incoming = incoming;
            this.outgoing = outgoing;
            this.receiver = receiver;
        }

        void attempt(InetAddress host, int number) {
            if (thread.isShuttingDown()) {
                abandon();
                return;
            }
            Handshake handshake = new ClientHandshake(
                    secret,
                    encrypt,
                    timeout,
                    proved -> result.complete(open(proved, incoming, outgoing, connection -> receiver)));
            handshake.outcome().whenComplete((channel, failure) -> {
                if (failure instanceof Handshake.ClosedEarly && number < CONNECT_ATTEMPTS) {
                    attempt(host, number + 1);
                } else if (failure != null) {
                    fail(failure);
                }
            });
            new Bootstrap()
                    .group(thread)
                    .channel(NioSocketChannel.class)
                    .option(ChannelOption.TCP_NODELAY, true)
                    .option(ChannelOption.ALLOCATOR, BUFFERS)
                    // The handshake's limit covers connecting too.
                    .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
                    .handler(handshake)
                    .connect(host, server.port())
                    .addListener(done -> {
                        if (!done.isSuccess()) {
                            handshake.outcome().completeExceptionally(done.cause());
                        }
                    });
        }

        void abandon() {
            fail(new IOException("this process is stopping"));
        }

        void fail(Throwable cause) {
            result.completeExceptionally(
                    new IOException("Cannot connect to " + server + ": " + cause.getMessage(), cause));
        }
    }

    public Secret secret() {
        return secret;
    }
}
