package dev.quickmatch.standalone;

import dev.quickmatch.base.DaemonThreads;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Ends a worker's child if that worker is killed, since the master gives its place to others. */
public final class WorkerWatch {
    /** Holds the worker's process id. */
    static final String VARIABLE = "QUICKMATCH_WORKER_PID";

    private static final long POLL_MILLIS = 500;

    private WorkerWatch() {}

    /** Does nothing unless a worker has started this JVM. */
    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the JVM.
    public static void whenWorkerDies(Runnable exit) {
        String worker = System.getenv(VARIABLE);
        if (worker != null) {
            long pid = Long.parseLong(worker);
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("worker-watch"))
                    .scheduleWithFixedDelay(() -> check(pid, exit), POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    /** A dead process counts as alive until it is reaped, but it loses its children at once. */
    private static void check(long worker, Runnable exit) {
        try {
            if (Stream.iterate(
                            ProcessHandle.current().parent(),
                            Optional::isPresent,
                            each -> each.orElseThrow().parent())
                    .noneMatch(each -> each.orElseThrow().pid() == worker)) {
                System.err.println("This process exits, because its worker has ended.");
                exit.run();
            }
        } catch (OutOfMemoryError e) {
            // A task has filled the heap for now. The next check is still wanted.
        }
    }
}
