package dev.quickmatch.executor;

import dev.quickmatch.net.Secret;

/** The life of an executor's JVM. */
public final class ExecutorProcess {
    private ExecutorProcess() {}

    /**
     * Registers with the driver and runs its tasks until it says stop or is gone.
     *
     * @return the exit code, 0 only if the driver said stop; the caller must exit with it
     */
    @SuppressWarnings("DoNotCallSuggester")
    public static int run(ExecutorOptions options, Secret secret) {
        throw new UnsupportedOperationException("Executors are not built yet");
    }
}
