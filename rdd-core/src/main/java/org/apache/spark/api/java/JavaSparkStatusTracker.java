package org.apache.spark.api.java;

import org.apache.spark.SparkContext;
import org.apache.spark.SparkExecutorInfo;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.SparkStatusTracker;
import org.jspecify.annotations.Nullable;

/** The progress of the running jobs and stages, and of the ended ones that the web UI retains. */
public class JavaSparkStatusTracker {
    private final SparkStatusTracker tracker;

    public JavaSparkStatusTracker(SparkContext sc) {
        tracker = sc.statusTracker();
    }

    /** The latest first. Null stands for the jobs that have no group. */
    public int[] getJobIdsForGroup(@Nullable String jobGroup) {
        return tracker.getJobIdsForGroup(jobGroup);
    }

    public int[] getActiveStageIds() {
        return tracker.getActiveStageIds();
    }

    public int[] getActiveJobIds() {
        return tracker.getActiveJobIds();
    }

    /** Null if the job is unknown or forgotten. */
    public @Nullable SparkJobInfo getJobInfo(int jobId) {
        return Untyped.optional(tracker.getJobInfo(jobId)).orNull();
    }

    /** Null if the stage is unknown or forgotten. */
    public @Nullable SparkStageInfo getStageInfo(int stageId) {
        return Untyped.optional(tracker.getStageInfo(stageId)).orNull();
    }

    public SparkExecutorInfo[] getExecutorInfos() {
        return tracker.getExecutorInfos();
    }
}
