package dev.quickmatch.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Channels without sockets, whose time moves only when a test says so. */
final class Embedded {
    static final Duration LIMIT = Duration.ofMinutes(2);

    private Embedded() {}

    /** One that has proved the secret. */
    static <M> EmbeddedChannel open(Class<M> type, Receiver<M> receiver) {
        EmbeddedChannel channel = new EmbeddedChannel();
        channel.freezeTime();
        channel.pipeline()
                .addLast(new MessageChannel<>(channel, type, receiver, new WriteQueue<>(channel, type), LIMIT));
        return channel;
    }

    /** A message as it goes over the wire. */
    static <M> byte[] framed(Class<M> type, M message) {
        ByteBuf frames = Unpooled.buffer();
        for (ByteBuf bytes = MessageCodec.write(type, message); bytes.isReadable(); ) {
            Frames.writeNext(bytes, frames);
        }
        return ByteBufUtil.getBytes(frames);
    }

    static void feed(EmbeddedChannel channel, byte[] bytes) {
        if (channel.isOpen() && bytes.length > 0) {
            channel.writeInbound(Unpooled.wrappedBuffer(bytes));
        }
    }

    /** What it has written since the last call. */
    static byte[] written(EmbeddedChannel channel) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (ByteBuf part; (part = channel.readOutbound()) != null; part.release()) {
            all.writeBytes(ByteBufUtil.getBytes(part));
        }
        return all.toByteArray();
    }

    /** The time passes in one leap, as it does for a process that is paused. */
    static void leap(EmbeddedChannel channel, Duration time) {
        channel.advanceTimeBy(time.toNanos(), TimeUnit.NANOSECONDS);
        channel.runPendingTasks();
        channel.runPendingTasks();
    }

    static void passSeconds(EmbeddedChannel channel, long seconds) {
        for (long i = 0; i < seconds; i++) {
            leap(channel, Duration.ofSeconds(1));
        }
    }
}
