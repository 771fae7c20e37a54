package dev.quickmatch.scheduler;

/** One try at one partition, which holds a slot until its end is reported or its executor is lost. */
final class Attempt {
    final long id;
    final StageRun run;
    final int partition;
    final Worker worker;
    final long startMillis;

    /** Whether it makes a map output again that was lost. */
    final boolean repeatsOutput;

    /** False once it has ended or has been given up. Whatever it reports after that is ignored. */
    boolean counts = true;

    Attempt(long id, StageRun run, int partition, Worker worker, long startMillis) {
        this.id = id;
        this.run = run;
        this.partition = partition;
        this.worker = worker;
        this.startMillis = startMillis;
        this.repeatsOutput = run.outputs != null && run.outputs.wasComputed(partition);
    }
}
