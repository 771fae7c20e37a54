package org.apache.spark.util;

import org.apache.spark.TaskContext;

/** Called when a task is killed. */
public interface TaskInterruptListener extends java.util.EventListener {
    void onTaskInterrupted(TaskContext context, String reason);
}
