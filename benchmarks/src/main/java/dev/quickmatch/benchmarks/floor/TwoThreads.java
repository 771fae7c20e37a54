package dev.quickmatch.benchmarks.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;

/** The floor's whole scheduler. */
public final class TwoThreads {
    private static final ExecutorService POOL = Executors.newFixedThreadPool(2, work -> {
        Thread thread = new Thread(work, "floor");
        thread.setDaemon(true);
        return thread;
    });

    private TwoThreads() {}

    /** The results for 0 up to {@code parts}, in that order. */
    public static <T> List<T> map(int parts, IntFunction<T> work) {
        List<CompletableFuture<T>> results = new ArrayList<>();
        for (int i = 0; i < parts; i++) {
            int part = i;
            results.add(CompletableFuture.supplyAsync(() -> work.apply(part), POOL));
        }
        return results.stream().map(CompletableFuture::join).toList();
    }

    public static long sum(int parts, IntFunction<Long> work) {
        return map(parts, work).stream().mapToLong(Long::longValue).sum();
    }
}
