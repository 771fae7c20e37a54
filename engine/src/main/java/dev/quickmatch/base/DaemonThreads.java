package dev.quickmatch.base;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Names the engine's threads, and keeps them from holding a JVM open. */
public final class DaemonThreads implements ThreadFactory {
    private final String name;
    private final long stackBytes;
    private final AtomicInteger made = new AtomicInteger();

    public DaemonThreads(String name) {
        this(name, 0);
    }

    public DaemonThreads(String name, long stackBytes) {
        this.name = name;
        this.stackBytes = stackBytes;
    }

    @Override
    public Thread newThread(Runnable work) {
        Thread thread = new Thread(null, work, "quickmatch-" + name + "-" + made.incrementAndGet(), stackBytes);
        thread.setDaemon(true);
        return thread;
    }
}
