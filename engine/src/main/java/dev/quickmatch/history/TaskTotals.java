package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import org.jspecify.annotations.Nullable;

/** The sums over the tasks of a stage or an executor. */
public final class TaskTotals {
    public int running;
    public long succeeded;
    public long failed;
    public long killed;
    public long runMillis;
    public long gcMillis;
    public long inputBytes;
    public long shuffleReadBytes;
    public long shuffleWriteBytes;
    public long spillBytes;
    public long resultBytes;
    public long inputRecords;
    public long outputRecords;
    public long outputBytes;
    public long shuffleReadRecords;
    public long shuffleWriteRecords;
    public long keyedRecords;

    /** Of the task whose largest key is the largest. */
    public TaskMetrics.@Nullable LargestKey largestKey;

    void add(Event.TaskEnded end) {
        running--;
        switch (end.ending()) {
            case SUCCESS -> succeeded++;
            case FAILED -> failed++;
            case KILLED -> killed++;
        }
        add(end.metrics());
        TaskMetrics.LargestKey key = end.metrics().largestKey();
        if (key != null && end.ending() == Event.Ending.SUCCESS) {
            keyedRecords += key.ofRecords();
            largestKey = largestKey == null || key.records() > largestKey.records() ? key : largestKey;
        }
    }

    public void add(TaskMetrics metrics) {
        runMillis += metrics.runMillis();
        gcMillis += metrics.gcMillis();
        inputBytes += metrics.inputBytes();
        shuffleReadBytes += metrics.shuffleReadBytes();
        shuffleWriteBytes += metrics.shuffleWriteBytes();
        spillBytes += metrics.spillBytes();
        resultBytes += metrics.resultBytes();
        inputRecords += metrics.inputRecords();
        outputRecords += metrics.outputRecords();
        outputBytes += metrics.outputBytes();
        shuffleReadRecords += metrics.shuffleReadRecords();
        shuffleWriteRecords += metrics.shuffleWriteRecords();
    }
}
