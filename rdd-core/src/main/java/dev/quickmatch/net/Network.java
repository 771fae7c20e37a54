package dev.quickmatch.net;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One process's servers and connections. Each direction of a connection carries one sealed interface of records, made
 * of the types that {@link MessageCodec} lists.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel, which is reported.
public final class Network implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Network.class);
    private static final int MAX_THREADS = 4;

    private final Secret secret;
    private final Duration timeout;
    private final EventLoopGroup threads;

    /** @param timeout the silence after which a connection is closed; idle ones send heartbeats */
    public Network(Secret secret, Duration timeout) {
        this.secret = secret;
        this.timeout = timeout;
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
        ChannelFuture bound = new ServerBootstrap()
                .group(threads)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        Handshake handshake = new Handshake(
                                secret,
                                true,
                                proved -> MessageChannel.install(proved, incoming, outgoing, timeout, receivers));
                        handshake.outcome().exceptionally(failure -> {
                            LOG.warn("Refused a connection from {}: {}", channel.remoteAddress(), failure.getMessage());
                            return channel;
                        });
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

    /** Blocks until both ends have proved the secret. Not for network threads. */
    public <I, O> Connection<O> connect(Address server, Class<I> incoming, Class<O> outgoing, Receiver<I> receiver)
            throws IOException {
        Handshake handshake = new Handshake(
                secret,
                false,
                proved -> MessageChannel.install(proved, incoming, outgoing, timeout, connection -> receiver));
        ChannelFuture connected = new Bootstrap()
                .group(threads)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, Handshake.TIME_LIMIT_SECONDS * 1000)
                .handler(handshake)
                .connect(server.host(), server.port());
        connected.addListener(done -> {
            if (!done.isSuccess()) {
                handshake.outcome().completeExceptionally(done.cause());
            }
        });
        try {
            return MessageChannel.sender(handshake.outcome().get(), outgoing);
        } catch (ExecutionException e) {
            throw new IOException(
                    "Cannot connect to " + server + ": "
                            + requireNonNull(e.getCause()).getMessage(),
                    e.getCause());
        } catch (InterruptedException e) {
            connected.channel().close();
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while connecting to " + server);
        }
    }

    /** Closes every server and connection, without waiting for peers. */
    @Override
    public void close() {
        threads.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
    }
}
