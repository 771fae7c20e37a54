package dev.quickmatch.net;

import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.config.NetworkKeys;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands an authenticated channel's messages to its receiver, and closes it when it falls silent. Any byte is a sign of
 * life, so a message may take longer than the timeout to arrive. An idle end sends a heartbeat at least every quarter
 * of the timeout, and a connection that has been silent for the timeout closes within a further eighth.
 */
final class MessageChannel<I> extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(MessageChannel.class);

    /** A smaller message is never skipped. */
    private static final int LARGE_BYTES = 4 * Frames.MAX_BYTES;

    private final Channel channel;
    private final Class<I> incoming;
    private final Receiver<I> receiver;
    private final WriteQueue<?> writeQueue;
    private final TickTimeout silence;
    private final Frames frames = new Frames(Frames.MAX_MESSAGE_BYTES);
    private @Nullable String failure;

    /** Call it on the channel's thread. */
    MessageChannel(
            Channel channel, Class<I> incoming, Receiver<I> receiver, WriteQueue<?> writeQueue, Duration timeout) {
        this.channel = channel;
        this.incoming = incoming;
        this.receiver = receiver;
        this.writeQueue = writeQueue;
        this.silence = new TickTimeout(channel.eventLoop(), timeout, this::tick, () -> fail(silentFor(timeout)));
    }

    private void tick() {
        if (failure != null || writeQueue.isDiscarded()) {
            // There was no memory to close it at the time.
            fail(Receiver.OUT_OF_MEMORY);
        } else {
            writeQueue.tick();
        }
    }

    static String silentFor(Duration timeout) {
        return "it was silent for " + TickTimeout.describe(timeout) + " (" + NetworkKeys.TIMEOUT.key() + ")";
    }

    /** Closes without TLS's close_notify, which would wait for a peer that may be frozen. */
    @SuppressWarnings("FutureReturnValueIgnored") // The channel's end is reported.
    static void hangUp(Channel channel) {
        if (channel.isOpen()) {
            channel.pipeline().firstContext().close();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object data) throws MalformedInput {
        silence.restart();
        ByteBuf in = (ByteBuf) data;
        try {
            for (ByteBuf message; failure == null && (message = frames.read(in)) != null; ) {
                deliver(message);
            }
            if (receiver instanceof Receiver.Skipping
                    && frames.earlierBytes() > LARGE_BYTES
                    && !frames.isSkipping()
                    && !HeapReserve.hasRoom()) {
                frames.skip();
            }
        } catch (OutOfMemoryError e) {
            // Netty may have no room to call exceptionCaught, and a message must never be lost in silence.
            fail(Receiver.OUT_OF_MEMORY);
        } finally {
            in.release();
        }
    }

    private void deliver(ByteBuf bytes) throws MalformedInput {
        if (receiver instanceof Receiver.Skipping<I> skipping
                && (frames.isSkipping() || bytes.readableBytes() > LARGE_BYTES)) {
            MessageCodec.Head head = MessageCodec.head(incoming, bytes);
            I message = frames.isSkipping() ? null : readIfRoom(bytes);
            if (message == null) {
                skipping.skipped(head.type(), head.id());
            } else {
                receiver.receive(message);
            }
        } else {
            receiver.receive(MessageCodec.read(incoming, bytes));
        }
    }

    /** Returns null if the heap has no room for the message. One large array may not fit, though its frames did. */
    private @Nullable I readIfRoom(ByteBuf bytes) throws MalformedInput {
        try {
            return MessageCodec.read(incoming, bytes);
        } catch (OutOfMemoryError e) {
            return null;
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
        frames.discard();
        Throwable cause = thrown instanceof DecoderException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof OutOfMemoryError) {
            fail(Receiver.OUT_OF_MEMORY);
            return;
        }
        if (!(cause instanceof IOException)) {
            LOG.error("Closing the connection to {}", channel.remoteAddress(), cause);
        }
        fail(cause instanceof MalformedInput ? String.valueOf(cause.getMessage()) : cause.toString());
    }

    private void fail(String reason) {
        if (failure == null) {
            failure = reason;
        }
        hangUp(channel);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        silence.cancel();
        frames.discard();
        writeQueue.discard();
        receiver.closed(failure == null ? "the connection was closed" : failure);
    }
}
