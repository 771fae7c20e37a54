package dev.quickmatch.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What waits to be written to one channel. Only one batch of frames is with Netty at a time, so a slow reader costs no
 * copies, small messages share a write, and a large one takes turns with the thread's other channels.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel, which is reported.
final class WriteQueue<M> implements Connection<M> {
    /** The backlog that counts as drained. */
    static final int DRAINED_BYTES = 256 * 1024;

    private final Channel channel;
    private final Class<M> type;
    private final Queue<ByteBuf> messages = new ConcurrentLinkedQueue<>();
    private final AtomicLong backlogBytes = new AtomicLong();
    private final Queue<Runnable> drainActions = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean writing = new AtomicBoolean();
    private volatile boolean closing;
    private volatile boolean closed;
    private boolean wroteSinceTick;

    WriteQueue(Channel channel, Class<M> type) {
        this.channel = channel;
        this.type = type;
    }

    @Override
    public void send(M message) {
        if (!closing && !closed) {
            add(MessageCodec.write(type, message));
        }
    }

    /** Sends a heartbeat if nothing else went since the last call. On the channel's thread. */
    void tick() {
        if (!wroteSinceTick && !writing.get()) {
            add(Unpooled.EMPTY_BUFFER);
        }
        wroteSinceTick = false;
    }

    private void add(ByteBuf message) {
        backlogBytes.addAndGet(message.readableBytes());
        messages.add(message);
        startWriting();
    }

    @Override
    public void whenDrained(Runnable action) {
        if (isDrained()) {
            action.run();
        } else {
            drainActions.add(action);
            runDrainActions();
        }
    }

    private boolean isDrained() {
        return closed || backlogBytes.get() <= DRAINED_BYTES;
    }

    private void runDrainActions() {
        for (Runnable action; isDrained() && (action = drainActions.poll()) != null; ) {
            action.run();
        }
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
        closing = true;
        startWriting();
    }

    boolean isDiscarded() {
        return closed;
    }

    /** The channel has ended. */
    void discard() {
        closed = true;
        messages.clear();
        runDrainActions();
    }

    private void startWriting() {
        if (!writing.compareAndSet(false, true)) {
            return;
        }
        try {
            channel.eventLoop().execute(this::write);
        } catch (RejectedExecutionException networkClosed) {
            discard();
        } catch (OutOfMemoryError e) {
            // The next message or heartbeat starts the writing.
            writing.set(false);
            throw e;
        }
    }

    private void write() {
        try {
            if (messages.isEmpty()) {
                written();
                return;
            }
            wroteSinceTick = true;
            channel.writeAndFlush(nextBatch()).addListener(done -> {
                if (done.isSuccess()) {
                    written();
                } else {
                    fail(done.cause());
                }
            });
            runDrainActions();
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    private ByteBuf nextBatch() {
        ByteBuf batch = channel.alloc().buffer((int) Math.min(backlogBytes.get(), Frames.MAX_BYTES) + Integer.BYTES);
        for (ByteBuf message; batch.readableBytes() < Frames.MAX_BYTES && (message = messages.peek()) != null; ) {
            int before = message.readableBytes();
            Frames.writeNext(message, batch);
            backlogBytes.addAndGet(message.readableBytes() - before);
            if (!message.isReadable()) {
                messages.poll();
            }
        }
        return batch;
    }

    private void written() {
        writing.set(false);
        // The flag is read before the queue, since whatever was sent before a close is queued by the time that the flag
        // is set.
        boolean last = closing;
        if (!messages.isEmpty()) {
            startWriting();
        } else if (last) {
            channel.close();
        }
    }

    private void fail(Throwable cause) {
        discard();
        if (channel.isActive()) {
            channel.pipeline().fireExceptionCaught(cause);
        }
    }
}
