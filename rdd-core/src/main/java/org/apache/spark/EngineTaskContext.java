package org.apache.spark;

import dev.quickmatch.executor.RunningTaskContext;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.TaskCompletionListener;
import org.apache.spark.util.TaskFailureListener;
import org.apache.spark.util.TaskInterruptListener;
import org.jspecify.annotations.Nullable;

/** The engine's context of a task, under the API's type. */
final class EngineTaskContext extends TaskContext {
    private static final long serialVersionUID = 1L;

    final transient RunningTaskContext task;

    private EngineTaskContext(RunningTaskContext task) {
        this.task = task;
    }

    static @Nullable TaskContext current() {
        RunningTaskContext task = RunningTaskContext.current();
        return task == null ? null : task.wrapper(TaskContext.class, EngineTaskContext::new);
    }

    @Override
    public int partitionId() {
        return task.partitionId();
    }

    @Override
    public int numPartitions() {
        return task.numPartitions();
    }

    @Override
    public int stageId() {
        return task.stageId();
    }

    @Override
    public int stageAttemptNumber() {
        return task.stageAttemptNumber();
    }

    @Override
    public int attemptNumber() {
        return task.attemptNumber();
    }

    @Override
    public int cpus() {
        return task.cpus();
    }

    @Override
    public long taskAttemptId() {
        return task.taskAttemptId();
    }

    @Override
    public boolean isCompleted() {
        return task.isCompleted();
    }

    @Override
    public boolean isFailed() {
        return task.isFailed();
    }

    @Override
    public boolean isInterrupted() {
        return task.isInterrupted();
    }

    @Override
    public TaskContext addTaskCompletionListener(TaskCompletionListener listener) {
        task.addTaskCompletionListener(() -> listener.onTaskCompletion(this));
        return this;
    }

    @Override
    public TaskContext addTaskPreCompletionListener(TaskCompletionListener listener) {
        task.addTaskPreCompletionListener(() -> listener.onTaskCompletion(this));
        return this;
    }

    @Override
    public TaskContext addTaskFailureListener(TaskFailureListener listener) {
        task.addTaskFailureListener(failure -> listener.onTaskFailure(this, failure));
        return this;
    }

    @Override
    public TaskContext addTaskInterruptListener(TaskInterruptListener listener) {
        task.addTaskInterruptListener(reason -> listener.onTaskInterrupted(this, reason));
        return this;
    }

    @Override
    public void killTaskIfInterrupted() {
        task.killTaskIfInterrupted();
    }

    @Override
    public @Nullable String getLocalProperty(String key) {
        return task.getLocalProperty(key);
    }

    @Override
    public void registerAccumulator(AccumulatorV2<?, ?> accumulator) {
        task.registerAccumulator(accumulator);
    }
}
