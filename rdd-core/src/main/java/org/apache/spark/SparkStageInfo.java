package org.apache.spark;

import java.io.Serializable;

/** A stage, as it was when it was asked for. */
public interface SparkStageInfo extends Serializable {
    int stageId();

    int currentAttemptId();

    /** In milliseconds since 1970; 0 until its first task is launched. */
    long submissionTime();

    String name();

    int numTasks();

    int numActiveTasks();

    int numCompletedTasks();

    int numFailedTasks();
}
