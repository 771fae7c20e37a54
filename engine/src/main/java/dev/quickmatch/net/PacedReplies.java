package dev.quickmatch.net;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes one connection's replies no faster than its peer reads them. A slow reader holds a few replies and no thread.
 * Safe for any thread, and never blocks.
 */
public final class PacedReplies<M> {
    /** Replies that are being made, or wait for the connection to drain. */
    static final int AT_ONCE = 4;

    /** Far more than an executor's tasks ask of one peer at a time. */
    static final int MAX_WAITING = 65_536;

    private static final Logger LOG = LoggerFactory.getLogger(PacedReplies.class);

    private final Connection<M> peer;
    private final Executor threads;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private int active;
    private boolean closed;

    public PacedReplies(Connection<M> peer, Executor threads) {
        this.peer = peer;
        this.threads = threads;
    }

    /**
     * Queues a reply, to be made and sent in its turn. If either throws, {@code onFailure} makes the answer instead.
     */
    public synchronized void submit(Callable<M> reply, Function<Throwable, M> onFailure) {
        if (closed) {
            return;
        }
        if (waiting.size() == MAX_WAITING) {
            LOG.warn("Closing a connection on which {} requests wait for their replies", MAX_WAITING);
            close();
            return;
        }
        waiting.add(() -> answer(reply, onFailure));
        startNext();
    }

    /** Drops the requests that wait, and closes the connection, which fails them at the other end. */
    public synchronized void close() {
        closed = true;
        waiting.clear();
        peer.close();
    }

    private void startNext() {
        if (active < AT_ONCE && !waiting.isEmpty()) {
            active++;
            try {
                threads.execute(waiting.remove());
            } catch (RejectedExecutionException stopping) {
                close();
            }
        }
    }

    private void answer(Callable<M> reply, Function<Throwable, M> onFailure) {
        try {
            peer.send(reply.call());
        } catch (Throwable e) {
            peer.send(onFailure.apply(e));
        } finally {
            peer.whenDrained(this::finished);
        }
    }

    private synchronized void finished() {
        active--;
        startNext();
    }
}
