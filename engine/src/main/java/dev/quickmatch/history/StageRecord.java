package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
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
    public final TaskTotals totals = new TaskTotals();

    /** In the order of their ends, so that a reader can ask for the new ones. The latest may be left out. */
    public List<TaskRecord> ended = new ArrayList<>(0);

    public Status status = Status.PENDING;
    public long startMillis;
    public long endMillis;
    public @Nullable String error;

    /** Of the latest run: when it began, its tasks, its attempt, and the successes and failures before it. */
    public long runStartMillis;

    public int runTasks;
    public int attempt;
    private long earlierSuccesses;
    private long earlierFailures;

    /** The sum of its ended tasks' times from launch to end, which include waiting and messages. */
    public long taskMillis;

    /** The partitions whose last attempt has succeeded, or failed. */
    final BitSet succeeded = new BitSet(0);

    final BitSet failed = new BitSet(0);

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
        attempt = 0;
        earlierSuccesses = totals.succeeded;
        earlierFailures = totals.failed;
    }

    void taskStarted(Event.TaskStarted task) {
        totals.running++;
        attempt = Objects.requireNonNullElse(task.stageAttempt(), 0);
    }

    void dropTasks() {
        ended = List.of();
        trimmed = true;
    }

    /** Before its first run, all of its partitions. */
    public int tasksInRun() {
        return runStartMillis == 0 ? shape.partitions() : runTasks;
    }

    public int failedInRun() {
        return (int) (totals.failed - earlierFailures);
    }

    public int doneInRun() {
        return (int) Math.min(runTasks, totals.succeeded - earlierSuccesses);
    }

    /** The tasks that have succeeded, without those that were done again. */
    public int done() {
        return (int) Math.min(shape.tasks(), totals.succeeded);
    }
}
