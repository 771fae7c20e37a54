package org.apache.spark;

import java.io.Serializable;

/** A job, as it was when it was asked for. */
public interface SparkJobInfo extends Serializable {
    int jobId();

    /** The stages that the job brought, without those that earlier jobs had completed. */
    int[] stageIds();

    JobExecutionStatus status();
}
