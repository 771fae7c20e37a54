package dev.quickmatch.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Limits one server's connections that have not proved the secret. While the limit is reached, new connections wait in
 * the operating system's backlog instead of being refused, and a client has about a quarter of the usual time for its
 * handshake.
 */
final class HandshakeLimiter extends ChannelInboundHandlerAdapter {
    static final int CAPACITY = 512;

    /** How many connections Netty accepts before any handler hears of them. */
    static final int ACCEPTED_AT_ONCE = 16;

    private static final Logger LOG = LoggerFactory.getLogger(HandshakeLimiter.class);
    private static final int SWEEPS_PER_LIMIT = 12;
    private static final int SWEEPS_OF_GRACE = 2;

    /** Tells a handshake that is still going on to give up. */
    record Eviction() {}

    private final long sweepNanos;
    private final Map<Channel, Integer> sweepsSeen = new HashMap<>();
    private final AtomicLong refusals = new AtomicLong();
    private @Nullable Future<?> sweeping;

    HandshakeLimiter(Duration handshakeLimit) {
        sweepNanos = handshakeLimit.toNanos() / SWEEPS_PER_LIMIT;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object accepted) {
        sweepsSeen.put((Channel) accepted, 0);
        adjust(context.channel());
        context.fireChannelRead(accepted);
    }

    /** The client's handshake has ended, with a refusal or without. Safe for any thread. */
    void handshakeEnded(Channel client, @Nullable Throwable refusal) {
        if (refusal != null) {
            // Only each power of two is logged, so that a stranger cannot fill the log.
            long count = refusals.incrementAndGet();
            if (Long.bitCount(count) == 1) {
                LOG.warn(
                        "Refused a connection from {} ({} so far): {}",
                        client.remoteAddress(),
                        count,
                        refusal.getMessage());
            }
        }
        Channel server = client.parent();
        try {
            server.eventLoop().execute(() -> {
                sweepsSeen.remove(client);
                adjust(server);
            });
        } catch (RejectedExecutionException e) {
            LOG.debug("The server at {} has closed", server.localAddress(), e);
        }
    }

    private boolean isFull() {
        return sweepsSeen.size() + ACCEPTED_AT_ONCE > CAPACITY;
    }

    private void adjust(Channel server) {
        server.config().setAutoRead(!isFull());
        if (isFull() && sweeping == null && sweepNanos > 0) {
            sweeping = server.eventLoop()
                    .scheduleWithFixedDelay(this::sweep, sweepNanos, sweepNanos, TimeUnit.NANOSECONDS);
        } else if (sweepsSeen.isEmpty() && sweeping != null) {
            sweeping.cancel(false);
            sweeping = null;
        }
    }

    private void sweep() {
        sweepsSeen.replaceAll((client, sweeps) -> sweeps + 1);
        if (isFull()) {
            sweepsSeen.forEach((client, sweeps) -> {
                if (sweeps > SWEEPS_OF_GRACE) {
                    client.pipeline().fireUserEventTriggered(new Eviction());
                }
            });
        }
    }
}
