package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stage, over all of its runs. Its times are 0 until they are known. */
public final class StageRecord {
    public enum Status {
        PENDING,
        ACTIVE,
        COMPLETE,
        FAILED,
        SKIPPED
    }

    public final Event.StageShape shape;
    public final int job;
    public final Totals totals = new Totals();

    /** In the order of their ends, so that a reader can ask for the new ones. The latest may be left out. */
    public List<TaskRecord> ended = new ArrayList<>(0);

    public Status status = Status.PENDING;
    public long startMillis;
    public long endMillis;
    public @Nullable String error;

    /** Of the latest run: when it began, its tasks, and the successes before it. */
    public long runStartMillis;

    public int runTasks;
    private long earlierSuccesses;

    /** Whether its list of tasks has been dropped to make room. */
    boolean trimmed;

    StageRecord(Event.StageShape shape, int job) {
        this.shape = shape;
        this.job = job;
    }

    void start(Event.StageStarted start) {
        status = Status.ACTIVE;
        startMillis = startMillis == 0 ? start.time() : startMillis;
        endMillis = 0;
        runStartMillis = start.time();
        runTasks = start.tasks();
        earlierSuccesses = totals.succeeded;
    }

    void dropTasks() {
        ended = List.of();
        trimmed = true;
    }

    public int doneInRun() {
        return (int) Math.min(runTasks, totals.succeeded - earlierSuccesses);
    }

    /** Without the tasks that were done again. */
    public int done() {
        return (int) Math.min(shape.tasks(), totals.succeeded);
    }
}
