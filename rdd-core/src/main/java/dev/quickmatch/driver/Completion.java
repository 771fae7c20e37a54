package dev.quickmatch.driver;

import dev.quickmatch.scheduler.Progress;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.JobExecutionStatus;

/** How far an application has come, as one number. Nobody knows which jobs its program has yet to start. */
final class Completion {
    private Completion() {}

    /** The share of the running jobs' tasks that have succeeded: 0 before the first job, and 1 between jobs. */
    static float of(StatusBoard board) {
        List<Progress> stages = Arrays.stream(board.jobIds(job -> job.status() == JobExecutionStatus.RUNNING))
                .boxed()
                .flatMap(job -> board.job(job).stream())
                .flatMap(job -> job.stages().stream())
                .flatMap(stage -> board.stage(stage).stream())
                .map(StatusBoard.StageStatus::progress)
                .toList();
        long tasks = stages.stream().mapToLong(Progress::tasks).sum();
        if (tasks == 0) {
            return board.jobIds(job -> true).length == 0 ? 0 : 1;
        }
        long done = stages.stream()
                .mapToLong(stage -> Math.min(stage.tasks(), stage.succeeded()))
                .sum();
        return (float) done / (float) tasks;
    }
}
