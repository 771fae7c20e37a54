package dev.quickmatch.history;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.events.Event;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Hands events to a subscriber in order, on a thread of its own, so that it cannot stall a job. Safe for any thread. */
public final class EventFeed {
    /** So long the end of an application waits for one event to be handled. */
    private static final int PATIENCE_SECONDS = 30;

    public interface Subscriber {
        /** {@code properties} are the local properties of a job that has started, and else empty. */
        void accept(Event event, Map<String, String> properties);
    }

    private final Subscriber subscriber;
    private final ThreadPoolExecutor executor;
    private volatile @Nullable Thread thread;

    EventFeed(Subscriber subscriber) {
        this.subscriber = subscriber;
        ThreadFactory threads = new DaemonThreads("listeners");
        executor = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                threads,
                new ThreadPoolExecutor.DiscardPolicy());
    }

    void add(Event event, Map<String, String> properties) {
        post(() -> subscriber.accept(event, properties));
    }

    /** Runs the work on the feed's thread, after the events so far. */
    public void post(Runnable work) {
        executor.execute(() -> {
            thread = Thread.currentThread();
            work.run();
        });
    }

    /** Takes no more events, and waits for the rest to be handled, as long as the subscriber makes progress. */
    void drain() {
        executor.shutdown();
        try {
            for (long before = -1; !Thread.currentThread().equals(thread); ) {
                long handled = executor.getCompletedTaskCount();
                if (handled == before) {
                    LoggerFactory.getLogger(EventFeed.class)
                            .warn(
                                    "A listener has been busy with one event for {} s. The application ends without it, and {} more.",
                                    PATIENCE_SECONDS,
                                    executor.getQueue().size());
                    return;
                } else if (executor.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                    return;
                }
                before = handled;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
