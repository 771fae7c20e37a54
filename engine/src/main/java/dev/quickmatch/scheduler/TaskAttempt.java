package dev.quickmatch.scheduler;

/** One try at one partition, which holds a slot until its end is reported or its executor is lost. */
final class TaskAttempt {
    /** Above every task's id. */
    static final long NEVER = Long.MAX_VALUE;

    final long id;
    final StageRun run;
    final int partition;
    final LiveExecutor executor;
    final long startMillis;

    /**
     * If the attempt recomputes a lost map output, the id of the next task when that output was first made. Otherwise
     * {@link #NEVER}.
     */
    final long firstOutputAt;

    /** False once it has ended or is being killed. Whatever it reports after that is ignored. */
    boolean active = true;

    TaskAttempt(long id, StageRun run, int partition, LiveExecutor executor, long startMillis) {
        this.id = id;
        this.run = run;
        this.partition = partition;
        this.executor = executor;
        this.startMillis = startMillis;
        this.firstOutputAt = run.outputs == null ? NEVER : run.outputs.firstRecordedAt(partition);
    }
}
