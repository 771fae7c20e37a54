package dev.quickmatch.shell;

import dev.quickmatch.shell.tasks.InterruptCheck;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's code, and stops it on Ctrl-C. All lines share one thread, because job groups and other local
 * properties belong to a thread. That thread is not the interpreter's, so that code which will not stop can be left
 * behind.
 */
final class SnippetRunner implements AutoCloseable {
    sealed interface Outcome {}

    record Returned(String value) implements Outcome {}

    record Threw(Throwable failure) implements Outcome {}

    private record Running(Thread thread, InterruptCheck interruptCheck, CompletableFuture<Outcome> outcome) {}

    private final ClassLoader loader;
    private ExecutorService executor;
    private @Nullable Running running;
    private boolean interrupted;

    SnippetRunner(ClassLoader loader) {
        this.loader = loader;
        this.executor = newExecutor();
    }

    /** Forgets an earlier interrupt. */
    synchronized void reset() {
        interrupted = false;
    }

    synchronized boolean wasInterrupted() {
        return interrupted;
    }

    /** Waits for the code. After an interrupt it starts none, until the next {@link #reset}. */
    Outcome run(Callable<String> code) {
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        synchronized (this) {
            executor.execute(() -> runHere(code, outcome));
        }
        return outcome.join();
    }

    /** Safe for any thread. The first call asks the code to stop, and the second gives up waiting for that. */
    synchronized void interrupt() {
        if (running != null) {
            running.interruptCheck().apply();
            running.thread().interrupt();
            if (interrupted) {
                running.interruptCheck().force();
                running.outcome().complete(new Threw(new CancellationException("Abandoned")));
                running = null;
                executor.shutdown();
                executor = newExecutor();
            }
        }
        interrupted = true;
    }

    private void runHere(Callable<String> code, CompletableFuture<Outcome> outcome) {
        Running self = new Running(Thread.currentThread(), new InterruptCheck(Thread.currentThread()), outcome);
        Outcome result;
        try {
            begin(self);
            result = new Returned(code.call());
        } catch (Throwable e) {
            result = new Threw(e);
        }
        end(self);
        outcome.complete(result);
    }

    private synchronized void begin(Running self) {
        if (interrupted) {
            throw new CancellationException("Interrupted");
        }
        running = self;
    }

    private synchronized void end(Running self) {
        self.interruptCheck().release();
        if (self.equals(running)) {
            running = null;
        }
    }

    private ExecutorService newExecutor() {
        return Executors.newSingleThreadExecutor(work -> {
            Thread thread = new Thread(work, "shell");
            thread.setContextClassLoader(loader);
            return thread;
        });
    }

    @Override
    public synchronized void close() {
        executor.shutdown();
    }
}
