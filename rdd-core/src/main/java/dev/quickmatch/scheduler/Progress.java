package dev.quickmatch.scheduler;

/** The tasks of one run of a stage. Only the scheduler writes it. Other threads may read it, and see it a little late. */
public final class Progress {
    int attempt;
    int running;
    int succeeded;
    int failed;

    private final int tasks;

    public Progress(int tasks) {
        this.tasks = tasks;
    }

    public int tasks() {
        return tasks;
    }

    public int attempt() {
        return attempt;
    }

    public int running() {
        return running;
    }

    public int succeeded() {
        return succeeded;
    }

    public int failed() {
        return failed;
    }
}
