package org.apache.spark;

import dev.quickmatch.driver.Jobs;
import dev.quickmatch.driver.LocalProperties;
import dev.quickmatch.scheduler.Progress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The progress of the running jobs and stages, and of the latest thousand that have ended. */
public class SparkStatusTracker {
    @SuppressWarnings("ArrayRecordComponent") // Spark's signature.
    private record JobInfo(int jobId, int[] stageIds, JobExecutionStatus status) implements SparkJobInfo {}

    private record StageInfo(
            int stageId,
            int currentAttemptId,
            long submissionTime,
            String name,
            int numTasks,
            int numActiveTasks,
            int numCompletedTasks,
            int numFailedTasks)
            implements SparkStageInfo {}

    private record ExecutorInfo(
            String host,
            int port,
            int numRunningTasks,
            long usedOnHeapStorageMemory,
            long usedOffHeapStorageMemory,
            long totalOnHeapStorageMemory,
            long totalOffHeapStorageMemory)
            implements SparkExecutorInfo {
        @Override
        public long cacheSize() {
            return usedOnHeapStorageMemory + usedOffHeapStorageMemory;
        }
    }

    private final Jobs jobs;

    SparkStatusTracker(Jobs jobs) {
        this.jobs = jobs;
    }

    /** The latest first. Null stands for the jobs that have no group. */
    public int[] getJobIdsForGroup(@Nullable String group) {
        return jobs.status().jobIds(job -> Objects.equals(job.properties().get(LocalProperties.GROUP), group));
    }

    public int[] getJobIdsForTag(String tag) {
        return jobs.status()
                .jobIds(job -> LocalProperties.tagsOf(job.properties()).contains(tag));
    }

    public int[] getActiveJobIds() {
        return jobs.status().jobIds(job -> job.status() == JobExecutionStatus.RUNNING);
    }

    public int[] getActiveStageIds() {
        return jobs.status().activeStageIds();
    }

    public Option<SparkJobInfo> getJobInfo(int id) {
        return Option.apply(jobs.status()
                .job(id)
                .<SparkJobInfo>map(job -> new JobInfo(
                        id, job.stages().stream().mapToInt(Integer::intValue).toArray(), job.status()))
                .orElse(null));
    }

    public Option<SparkStageInfo> getStageInfo(int id) {
        return Option.apply(jobs.status()
                .stage(id)
                .<SparkStageInfo>map(stage -> {
                    Progress tasks = stage.progress();
                    return new StageInfo(
                            id,
                            tasks.attempt(),
                            stage.submittedAtMillis(),
                            stage.name(),
                            tasks.tasks(),
                            tasks.running(),
                            tasks.succeeded(),
                            tasks.failed());
                })
                .orElse(null));
    }

    public SparkExecutorInfo[] getExecutorInfos() {
        return jobs.executors().stream()
                .map(executor -> new ExecutorInfo(
                        executor.peer().address().host(),
                        executor.peer().address().port(),
                        executor.runningTasks(),
                        executor.used().heapBytes(),
                        executor.used().offHeapBytes(),
                        executor.capacity().heapBytes(),
                        executor.capacity().offHeapBytes()))
                .toArray(SparkExecutorInfo[]::new);
    }
}
