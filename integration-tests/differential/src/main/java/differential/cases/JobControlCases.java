package differential.cases;

import differential.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkExecutorInfo;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkStatusTracker;

/** Local properties, job groups and tags, and the status tracker. */
final class JobControlCases extends Cases {

    JobControlCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("local properties", () -> {
            sc().setLocalProperty("colour", "red");
            FutureTask<String> child = new FutureTask<>(() -> sc().getLocalProperty("colour"));
            Thread thread = new Thread(child);
            sc().setLocalProperty("colour", null);
            thread.start();
            return all(child.get(), sc().getLocalProperty("colour"));
        });
        check("setJobGroup", () -> {
            sc().setJobGroup("group", "words");
            return groupProperties();
        });
        check("setJobGroup with interrupts", () -> {
            sc().setJobGroup("group", null, true);
            return groupProperties();
        });
        check("clearJobGroup", () -> {
            sc().setJobGroup("group", "words", true);
            sc().clearJobGroup();
            return groupProperties();
        });
        check("setJobDescription and setInterruptOnCancel", () -> {
            sc().setJobDescription("words");
            sc().setInterruptOnCancel(true);
            return groupProperties();
        });
        check("setCallSite", () -> {
            sc().setCallSite("my place");
            String inside = numbers(1, 1).toString();
            sc().clearCallSite();
            return all(inside.endsWith(" at my place"), numbers(1, 1).toString().contains("my place"));
        });
        check("job tags", () -> {
            sc().addJobTag("a");
            sc().addJobTag("b");
            sc().addJobTag("c");
            sc().removeJobTag("b");
            sc().removeJobTag("absent");
            Set<String> tags = Set.copyOf(sc().getJobTags());
            sc().clearJobTags();
            return all(tags, sc().getJobTags());
        });
        attempt("job tag empty", () -> sc().addJobTag(""));
        attempt("job tag with a comma", () -> sc().addJobTag("a,b"));
        attempt("job tag null", () -> sc().addJobTag(null));
        attempt("removeJobTag empty", () -> sc().removeJobTag(""));
        attempt("cancelJobsWithTag empty", () -> sc().cancelJobsWithTag(""));

        check("cancelJobGroup", () -> cancelled(() -> sc().cancelJobGroup("group")));
        check("cancelJobGroup with a reason", () -> cancelled(() -> sc().cancelJobGroup("group", "reason")));
        check("cancelJobsWithTag", () -> cancelled(() -> sc().cancelJobsWithTag("tag")));
        check("cancelJobsWithTag with a reason", () -> cancelled(() -> sc().cancelJobsWithTag("tag", "reason")));
        check("cancelAllJobs", () -> cancelled(() -> sc().cancelAllJobs()));
        check("cancelling spares other jobs", () -> {
            Gate gate = Gate.create();
            JavaFutureAction<Long> count = numbers(1, 1).map(gate::pass).countAsync();
            gate.awaitTask();
            sc().cancelJobGroup("other");
            sc().cancelJobsWithTag("other");
            return all(numbers(1, 1).count(), outcomeOf(gate::open), count.get());
        });

        check("status of a running job", () -> {
            JavaSparkStatusTracker tracker = sc().statusTracker();
            Gate gate = Gate.create();
            JavaFutureAction<Long> count = numbers(1, 1).map(gate::pass).countAsync();
            gate.awaitTask();
            int id = count.jobIds().get(0);
            eventually(() -> Arrays.equals(tracker.getActiveJobIds(), new int[] {id})
                    && Arrays.equals(
                            tracker.getActiveStageIds(), tracker.getJobInfo(id).stageIds()));
            SparkJobInfo job = tracker.getJobInfo(id);
            List<Object> seen =
                    all(job.jobId() == id, job.status(), job.stageIds().length, tracker.getActiveStageIds().length);
            gate.open();
            return all(seen, count.get());
        });
        check("status of a finished job", () -> {
            sc().setJobGroup("finished", "words");
            SparkJobInfo job = ended(left().reduceByKey(Integer::sum, 2).countAsync());
            List<Object> stages = new ArrayList<>();
            for (int id : IntStream.of(job.stageIds()).sorted().toArray()) {
                SparkStageInfo stage = sc().statusTracker().getStageInfo(id);
                stages.add(all(
                        stage.stageId() == id,
                        stage.currentAttemptId(),
                        stage.submissionTime() > 0,
                        stage.name().matches("\\w+ at \\w+\\.java:\\d+"),
                        stage.numTasks(),
                        stage.numActiveTasks(),
                        stage.numCompletedTasks(),
                        stage.numFailedTasks()));
            }
            return all(
                    job.status(),
                    stages,
                    Arrays.equals(sc().statusTracker().getJobIdsForGroup("finished"), new int[] {job.jobId()}));
        });
        check("status of a failed job", () -> {
            SparkJobInfo job = ended(numbers(1, 1).foreachAsync(n -> fail()));
            return all(
                    job.status(),
                    sc().statusTracker().getStageInfo(job.stageIds()[0]).numFailedTasks());
        });
        check(
                "status of the unknown",
                () -> all(
                        sc().statusTracker().getJobInfo(-1),
                        sc().statusTracker().getStageInfo(-1),
                        sc().statusTracker().getJobIdsForGroup("absent"),
                        sc().statusTracker().getJobIdsForGroup(null).length > 0));
        check("status of executors", () -> {
            SparkExecutorInfo[] executors = sc().statusTracker().getExecutorInfos();
            SparkExecutorInfo only = executors[0];
            return all(
                    executors.length,
                    only.host().isEmpty(),
                    only.port() >= 0,
                    only.cacheSize() >= 0,
                    only.numRunningTasks() >= 0,
                    only.usedOnHeapStorageMemory() <= only.totalOnHeapStorageMemory(),
                    only.usedOffHeapStorageMemory() >= 0,
                    only.totalOffHeapStorageMemory() >= 0);
        });
        check("JobExecutionStatus", () -> all(JobExecutionStatus.values(), JobExecutionStatus.fromString("running")));
    }

    private List<Object> groupProperties() {
        return all(
                sc().getLocalProperty("spark.jobGroup.id"),
                sc().getLocalProperty("spark.job.description"),
                sc().getLocalProperty("spark.job.interruptOnCancel"));
    }

    /** What a held job ends with, and that the group and the tag can run jobs afterwards. */
    private List<Object> cancelled(Step cancel) throws Exception {
        sc().setJobGroup("group", "words");
        sc().addJobTag("tag");
        Gate gate = Gate.create();
        JavaFutureAction<Long> count = numbers(1, 1).map(gate::pass).countAsync();
        gate.awaitTask();
        cancel.run();
        return all(Outcome.of(count::get), count.isCancelled(), numbers(1, 1).count());
    }

    private SparkJobInfo ended(JavaFutureAction<?> future) throws Exception {
        eventually(future::isDone);
        int id = future.jobIds().get(0);
        JavaSparkStatusTracker tracker = sc().statusTracker();
        eventually(
                () -> tracker.getJobInfo(id) != null && tracker.getJobInfo(id).status() != JobExecutionStatus.RUNNING);
        return tracker.getJobInfo(id);
    }
}
