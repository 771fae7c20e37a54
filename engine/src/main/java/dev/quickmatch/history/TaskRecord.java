package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import org.jspecify.annotations.Nullable;

/** One attempt. {@code end} is null while it runs. */
public record TaskRecord(Event.TaskStarted start, Event.@Nullable TaskEnded end) {
    public long millis(long nowMillis) {
        return Math.max(0, (end == null ? nowMillis : end.time()) - start.time());
    }

    public TaskMetrics metrics() {
        return end == null ? TaskMetrics.NONE : end.metrics();
    }

    public String status() {
        return end == null ? "RUNNING" : end.ending().name();
    }

    public @Nullable String error() {
        return end == null ? null : end.error();
    }

    boolean succeeded() {
        return end != null && end.ending() == Event.Ending.SUCCESS;
    }
}
