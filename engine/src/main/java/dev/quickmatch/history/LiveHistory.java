package dev.quickmatch.history;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.events.Event;
import dev.quickmatch.events.EventWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@link History} of the running application, and its event log. The status tracker, the web UI and the progress
 * bar all read this one. Recording an event only appends it to a queue, and each read first applies what is queued.
 * Safe for any thread.
 */
public final class LiveHistory implements AutoCloseable {
    /** Without a lock, on which two tasks that end together would sleep for longer than a small one runs. */
    private final Queue<Event> pending = new ConcurrentLinkedQueue<>();

    /** Both are guarded by this. */
    private @Nullable History history;

    private @Nullable EventWriter log;

    private volatile @Nullable EventFeed feed;

    /** Call it before the first read. Events that were recorded earlier are kept. It closes the writer in the end. */
    public synchronized void start(
            Event.ApplicationStarted application, History.Limits limits, @Nullable EventWriter writer) {
        history = new History(application, limits);
        log = writer;
        if (writer != null) {
            writer.write(List.of(application));
        }
    }

    public void record(Event event) {
        record(event, Map.of());
    }

    /** The local properties of a job go to the subscriber alone, since they may be secret. */
    public void record(Event event, Map<String, String> properties) {
        pending.add(event);
        EventFeed subscribed = feed;
        if (subscribed != null) {
            subscribed.add(event, properties);
        }
    }

    /**
     * Call it at most once, after the start. The subscriber first hears of the application and of the live executors,
     * and may hear twice of an executor that is added meanwhile.
     */
    public synchronized EventFeed subscribe(EventFeed.Subscriber subscriber) {
        EventFeed made = new EventFeed(subscriber);
        made.add(requireNonNull(history).application, Map.of());
        feed = made;
        update();
        for (ExecutorRecord executor : history.executors.values()) {
            if (executor.removal == null) {
                made.add(executor.added, Map.of());
            }
        }
        return made;
    }

    /** Call it after {@link #close}, and without a lock that the subscriber may need. */
    public void awaitSubscriber() {
        EventFeed subscribed = feed;
        if (subscribed != null) {
            subscribed.drain();
        }
    }

    /** The reader must not keep any part of the history that can change. */
    public synchronized <T> T read(Function<History, T> reader) {
        update();
        return reader.apply(requireNonNull(history));
    }

    private void update() {
        List<Event> batch = new ArrayList<>();
        for (Event event = pending.poll(); event != null; event = pending.poll()) {
            batch.add(event);
        }
        if (log != null && !batch.isEmpty()) {
            log.write(batch);
        }
        batch.forEach(requireNonNull(history)::apply);
    }

    /** Ends the event log, with what has been recorded. The history can still be read. */
    @Override
    public synchronized void close() {
        record(new Event.ApplicationEnded(System.currentTimeMillis()));
        if (log != null) {
            update();
            log.close();
            log = null;
        }
    }
}
