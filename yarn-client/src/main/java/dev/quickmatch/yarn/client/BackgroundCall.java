package dev.quickmatch.yarn.client;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Sneaky;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** Runs a blocking call on a thread of its own, which has the caller's class loader and never keeps the JVM alive. */
final class BackgroundCall {
    private BackgroundCall() {}

    /** Cancelling the result interrupts the call. */
    static <T> CompletableFuture<T> call(String threadName, Callable<T> call) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Thread thread = new DaemonThreads(threadName).newThread(() -> {
            try {
                result.complete(call.call());
            } catch (Throwable e) {
                result.completeExceptionally(e);
            }
        });
        var unused = result.whenComplete((value, failure) -> {
            if (result.isCancelled()) {
                thread.interrupt();
            }
        });
        thread.start();
        return result;
    }

    /**
     * Waits for a call, and throws what it threw, a {@link YarnException} as the cause of an {@link IOException}.
     *
     * @throws SocketTimeoutException if the time is up
     */
    static <T> T within(Duration limit, String threadName, Callable<T> call) throws IOException {
        CompletableFuture<T> result = call(threadName, call);
        try {
            return result.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            Throwable failure = e.getCause() == null ? e : e.getCause();
            throw Sneaky.rethrow(
                    failure instanceof YarnException ? new IOException(failure.getMessage(), failure) : failure);
        } catch (TimeoutException e) {
            long millis = limit.toMillis();
            throw new SocketTimeoutException(
                    "no answer within " + (millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms"));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for " + threadName);
        } finally {
            result.cancel(true);
        }
    }
}
