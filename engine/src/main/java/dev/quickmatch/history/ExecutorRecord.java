package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import org.jspecify.annotations.Nullable;

/** One executor. {@code removal} is null while it lives. */
public final class ExecutorRecord {
    public final Event.ExecutorAdded added;
    public final TaskTotals totals = new TaskTotals();
    public Event.@Nullable ExecutorRemoved removal;

    ExecutorRecord(Event.ExecutorAdded added) {
        this.added = added;
    }
}
