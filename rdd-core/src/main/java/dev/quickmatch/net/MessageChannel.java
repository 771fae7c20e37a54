package dev.quickmatch.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.stream.ChunkedStream;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Messages over an authenticated channel. A frame is a four-byte length and one message; an empty frame is a
 * heartbeat. Frames are gathered on the heap and written in slices, so a large one takes little direct memory.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel, which is reported.
final class MessageChannel<I> extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(MessageChannel.class);
    private static final int SLICE_BYTES = 256 * 1024;

    private final Class<I> incoming;
    private final Receiver<I> receiver;
    private final Duration timeout;
    private final ByteBuffer header = ByteBuffer.allocate(Integer.BYTES);
    private ByteBuffer filling = header;
    private String closeReason = "the connection was closed";

    private MessageChannel(Class<I> incoming, Receiver<I> receiver, Duration timeout) {
        this.incoming = incoming;
        this.receiver = receiver;
        this.timeout = timeout;
    }

    static <I, O> void install(
            Channel channel,
            Class<I> incoming,
            Class<O> outgoing,
            Duration timeout,
            Function<Connection<O>, Receiver<I>> receivers) {
        long millis = timeout.toMillis();
        channel.pipeline()
                .addLast(new IdleStateHandler(millis, millis / 4, 0, TimeUnit.MILLISECONDS), new ChunkedWriteHandler());
        channel.pipeline().addLast(new MessageChannel<>(incoming, receivers.apply(sender(channel, outgoing)), timeout));
    }

    static <O> Connection<O> sender(Channel channel, Class<O> outgoing) {
        return new Connection<>() {
            @Override
            public void send(O message) {
                if (!channel.isActive()) {
                    return;
                }
                ByteBuf frame = MessageCodec.frame(outgoing, message);
                Object data = frame.readableBytes() <= SLICE_BYTES
                        ? frame
                        : new ChunkedStream(new ByteBufInputStream(frame, true), SLICE_BYTES);
                inOrder(() -> channel.writeAndFlush(data).addListener(ChannelFutureListener.CLOSE_ON_FAILURE));
            }

            @Override
            public boolean isWithinHost() {
                return channel.remoteAddress() instanceof InetSocketAddress remote
                        && channel.localAddress() instanceof InetSocketAddress local
                        && (remote.getAddress().isLoopbackAddress()
                                || remote.getAddress().equals(local.getAddress()));
            }

            @Override
            public void close() {
                inOrder(() -> channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE));
            }

            /** A write from the channel's own thread would overtake those that other threads have queued. */
            private void inOrder(Runnable write) {
                try {
                    channel.eventLoop().execute(write);
                } catch (RejectedExecutionException e) {
                    LOG.debug("Dropped a write to {}: the network is closed", channel.remoteAddress(), e);
                }
            }
        };
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object data) {
        ByteBuf in = (ByteBuf) data;
        try {
            while (in.isReadable() && context.channel().isActive()) {
                int count = Math.min(in.readableBytes(), filling.remaining());
                in.readBytes(filling.array(), filling.position(), count);
                filling.position(filling.position() + count);
                if (!filling.hasRemaining()) {
                    filled();
                }
            }
        } finally {
            in.release();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void filled() {
        if (filling == header) {
            int length = header.getInt(0);
            header.clear();
            filling = length == 0 ? header : ByteBuffer.allocate(length);
        } else {
            ByteBuf frame = Unpooled.wrappedBuffer(filling.array());
            filling = header;
            receiver.receive(MessageCodec.read(incoming, frame));
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent idle) {
            if (idle.state() == IdleState.WRITER_IDLE) {
                context.writeAndFlush(Unpooled.copyInt(0));
            } else {
                closeReason = "it was silent for " + timeout.toSeconds() + " s (spark.network.timeout)";
                context.close();
            }
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (!(cause instanceof IOException)) {
            LOG.error("Closing the connection to {}", context.channel().remoteAddress(), cause);
        }
        closeReason = cause.toString();
        context.close();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        receiver.closed(closeReason);
    }
}
