package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One job. {@code end} is null while it runs. */
public final class JobRecord {
    public final Event.JobStarted start;
    public final List<StageRecord> stages = new ArrayList<>(2);
    public Event.@Nullable JobEnded end;

    JobRecord(Event.JobStarted start) {
        this.start = start;
    }
}
