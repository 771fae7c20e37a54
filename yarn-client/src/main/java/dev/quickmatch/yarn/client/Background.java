package dev.quickmatch.yarn.client;

import dev.quickmatch.base.DaemonThreads;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs a blocking call on a thread of its own, which has the caller's class loader and never keeps the JVM alive. */
final class Background {
    private Background() {}

    static <T> CompletableFuture<T> call(String threadName, Callable<T> call) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Runnable task = () -> {
            try {
                result.complete(call.call());
            } catch (Throwable e) {
                result.completeExceptionally(e);
            }
        };
        new DaemonThreads(threadName).newThread(task).start();
        return result;
    }
}
