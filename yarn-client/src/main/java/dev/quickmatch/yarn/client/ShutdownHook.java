package dev.quickmatch.yarn.client;

import dev.quickmatch.config.UsageException;

/** An action for the case that the JVM is told to end, as by Ctrl-C, before a block of code has. */
record ShutdownHook(Thread thread) implements AutoCloseable {
    static ShutdownHook add(String name, Runnable action) {
        Thread thread = new Thread(action, "quickmatch-" + name);
        Runtime.getRuntime().addShutdownHook(thread);
        return new ShutdownHook(thread);
    }

    /** Throws if the action has started, so that the code after the block does not work against it. */
    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(thread);
        } catch (IllegalStateException shuttingDown) {
            throw new UsageException("Interrupted.", shuttingDown);
        }
    }
}
