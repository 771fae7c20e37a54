package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;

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

    void add(Event.TaskEnded end) {
        running--;
        switch (end.ending()) {
            case SUCCESS -> succeeded++;
            case FAILED -> failed++;
            case KILLED -> killed++;
        }
        add(end.metrics());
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
