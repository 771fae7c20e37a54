package dev.quickmatch.driver;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.scheduler.Command;
import dev.quickmatch.scheduler.Progress;
import dev.quickmatch.storage.CacheStore;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.JobExecutionStatus;

/** The running jobs and stages, and the latest that have ended. Safe for any thread. */
public final class StatusBoard {
    private static final int RETAINED = 1000;

    public record JobStatus(int id, List<Integer> stages, Map<String, String> properties, JobExecutionStatus status) {}

    /** Its time is 0 until its first task is launched */
    public record StageStatus(int id, String name, long submittedAtMillis, boolean active, Progress progress) {}

    public record ExecutorStatus(Peer peer, int runningTasks, CacheStore.Use used, CacheStore.Use capacity) {}

    private final Map<Integer, JobStatus> jobs = new LinkedHashMap<>();
    private final Map<Integer, StageStatus> stages = new LinkedHashMap<>();

    synchronized void jobSubmitted(JobHandle job, List<Stage> ownStages) {
        trim(jobs, known -> known.status() != JobExecutionStatus.RUNNING);
        trim(stages, known -> !known.active());
        JobExecutionStatus status = ownStages.isEmpty() ? JobExecutionStatus.SUCCEEDED : JobExecutionStatus.RUNNING;
        jobs.put(job.id, new JobStatus(job.id, ownStages.stream().map(Stage::id).toList(), job.properties, status));
        for (Stage stage : ownStages) {

            stages.put(
                    stage.id(),
                    new StageStatus(stage.id(), stage.callSite(), 0, false, new Progress(stage.partitions())));
        }
    }

    synchronized void jobEnded(int id, boolean succeeded) {
        JobExecutionStatus status = succeeded ? JobExecutionStatus.SUCCEEDED : JobExecutionStatus.FAILED;
        jobs.computeIfPresent(id, (same, job) -> new JobStatus(id, job.stages(), job.properties(), status));
    }

    synchronized void stageChanged(Command.StageChanged change) {
        StageStatus before = stages.get(change.stage());
        long submitted = change.active() || before == null ? System.currentTimeMillis() : before.submittedAtMillis();
        stages.put(
                change.stage(),
                new StageStatus(change.stage(), change.callSite(), submitted, change.active(), change.progress()));
    }

    /** The latest first. */
    public synchronized int[] jobIds(Predicate<JobStatus> wanted) {
        return jobs.values().stream()
                .filter(wanted)
                .map(JobStatus::id)
                .sorted(Comparator.reverseOrder())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public synchronized int[] activeStageIds() {
        return stages.values().stream()
                .filter(StageStatus::active)
                .mapToInt(StageStatus::id)
                .toArray();
    }

    public synchronized Optional<JobStatus> job(int id) {
        return Optional.ofNullable(jobs.get(id));
    }

    public synchronized Optional<StageStatus> stage(int id) {
        return Optional.ofNullable(stages.get(id));
    }

    private static <T> void trim(Map<Integer, T> entries, Predicate<T> hasEnded) {
        for (Iterator<T> oldest = entries.values().iterator(); entries.size() >= RETAINED && oldest.hasNext(); ) {
            if (hasEnded.test(oldest.next())) {
                oldest.remove();
            }
        }
    }
}
