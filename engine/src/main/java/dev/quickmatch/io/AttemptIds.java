package dev.quickmatch.io;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskID;
import org.apache.hadoop.mapreduce.TaskType;

/** The names that MapReduce would give a job and its tasks, which formats and committers look for. */
final class AttemptIds {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMddHHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private AttemptIds() {}

    /** Some formats parse the first part as a long. */
    static JobID newJobId() {
        return new JobID(
                STAMP.format(Instant.now()), ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE));
    }

    static TaskAttemptID assign(Configuration job, JobID id, TaskType type, int partition, int attempt) {
        TaskAttemptID attemptId = new TaskAttemptID(new TaskID(id, type, partition), attempt);
        job.set(MRJobConfig.ID, id.toString());
        job.set(MRJobConfig.TASK_ID, attemptId.getTaskID().toString());
        job.set(MRJobConfig.TASK_ATTEMPT_ID, attemptId.toString());
        // As in Spark, whatever the letter in the attempt's name.
        job.setBoolean(MRJobConfig.TASK_ISMAP, true);
        job.setInt(MRJobConfig.TASK_PARTITION, partition);
        return attemptId;
    }

    /** Removes the names that differ between all jobs. */
    static void clear(Configuration job) {
        List.of(MRJobConfig.ID, MRJobConfig.TASK_ID, MRJobConfig.TASK_ATTEMPT_ID)
                .forEach(job::unset);
    }
}
