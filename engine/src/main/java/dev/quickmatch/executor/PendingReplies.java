package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The requests on one connection that await their reply. Safe for any thread. */
final class PendingReplies<R> {
    private final AtomicLong numbers = new AtomicLong();
    private final Map<Long, CompletableFuture<R>> awaited = new ConcurrentHashMap<>();
    private volatile @Nullable String closeReason;

    /** {@code send} is given the number that the reply will carry. */
    CompletableFuture<R> ask(LongConsumer send) {
        long number = numbers.incrementAndGet();
        CompletableFuture<R> reply = new CompletableFuture<>();
        awaited.put(number, reply);
        send.accept(number);
        String reason = closeReason;
        if (reason != null) {
            close(reason);
        }
        return reply;
    }

    void complete(long number, R reply) {
        CompletableFuture<R> waiting = awaited.remove(number);
        if (waiting != null) {
            waiting.complete(reply);
        }
    }

    /** Fails every request, later ones too. */
    void close(String reason) {
        closeReason = reason;
        awaited.values().removeIf(reply -> reply.completeExceptionally(new IOException(reason)));
    }

    /** Waits, and throws the failure as it is. */
    static <T> T await(CompletableFuture<T> reply) {
        try {
            return reply.get();
        } catch (ExecutionException e) {
            throw Sneaky.rethrow(requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }
}
