package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One job. {@code end} is null while it runs. */
public final class JobRecord {
    public final Event.JobStarted start;
    public final List<StageRecord> stages = new ArrayList<>(2);
    public Event.@Nullable JobEnded end;

    /** The executors whose loss has cost it something, the latest last, and how many tasks ran again after each. */
    public final Map<ExecutorRecord, Integer> losses = new LinkedHashMap<>(0);

    JobRecord(Event.JobStarted start) {
        this.start = start;
    }
}
