package org.apache.spark;

import dev.quickmatch.driver.coordination.ExecutorStatus;
import dev.quickmatch.events.Event;
import dev.quickmatch.history.JobRecord;
import dev.quickmatch.history.LiveHistory;
import dev.quickmatch.history.StageRecord;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The progress of the running jobs and stages, and of the ended ones that the web UI retains. */
public class SparkStatusTracker {
    private final LiveHistory history;
    private final Supplier<List<ExecutorStatus>> executors;

    SparkStatusTracker(LiveHistory history, Supplier<List<ExecutorStatus>> executors) {
        this.history = history;
        this.executors = executors;
    }

    /** The latest first. Null stands for the jobs that have no group. */
    public int[] getJobIdsForGroup(@Nullable String group) {
        return jobIds(job -> Objects.equals(job.start.group(), group));
    }

    public int[] getJobIdsForTag(String tag) {
        return jobIds(job -> job.start.tags() != null && job.start.tags().contains(tag));
    }

    public int[] getActiveJobIds() {
        return jobIds(job -> job.end == null);
    }

    public int[] getActiveStageIds() {
        return history.read(now -> now.stages.values().stream()
                .filter(stage -> stage.status == StageRecord.Status.ACTIVE)
                .mapToInt(stage -> stage.shape.id())
                .toArray());
    }

    public Option<SparkJobInfo> getJobInfo(int id) {
        return history.read(now -> Option.apply(infoOf(now.jobs.get(id))));
    }

    public Option<SparkStageInfo> getStageInfo(int id) {
        return history.read(now -> Option.apply(infoOf(now.stages.get(id))));
    }

    public SparkExecutorInfo[] getExecutorInfos() {
        return executors.get().stream()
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

    private int[] jobIds(Predicate<JobRecord> wanted) {
        return history.read(now -> now.jobs.values().stream()
                .filter(wanted)
                .map(job -> job.start.id())
                .sorted(Comparator.reverseOrder())
                .mapToInt(Integer::intValue)
                .toArray());
    }

    private static @Nullable SparkJobInfo infoOf(@Nullable JobRecord job) {
        if (job == null) {
            return null;
        }
        JobExecutionStatus status = job.end == null
                ? JobExecutionStatus.RUNNING
                : job.end.error() == null ? JobExecutionStatus.SUCCEEDED : JobExecutionStatus.FAILED;
        return new JobInfo(
                job.start.id(),
                job.start.stages().stream().mapToInt(Event.StageShape::id).toArray(),
                status);
    }

    private static @Nullable SparkStageInfo infoOf(@Nullable StageRecord stage) {
        return stage == null
                ? null
                : new StageInfo(
                        stage.shape.id(),
                        stage.attempt,
                        stage.runStartMillis,
                        stage.shape.callSite(),
                        stage.tasksInRun(),
                        stage.totals.running,
                        stage.doneInRun(),
                        stage.failedInRun());
    }
}
