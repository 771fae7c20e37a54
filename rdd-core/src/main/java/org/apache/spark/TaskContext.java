package org.apache.spark;

import dev.quickmatch.executor.RunningTaskContext;
import java.io.Serializable;
import java.util.Map;
import org.apache.spark.resource.ResourceInformation;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.TaskCompletionListener;
import org.apache.spark.util.TaskFailureListener;
import org.apache.spark.util.TaskInterruptListener;
import org.jspecify.annotations.Nullable;

/** What a function can learn about the task that runs it. */
public abstract class TaskContext implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Returns the context of this thread's task, or null outside a task. */
    public static @Nullable TaskContext get() {
        RunningTaskContext task = RunningTaskContext.current();
        return task == null ? null : task.wrapper(TaskContext.class, EngineTaskContext::new);
    }

    /** Returns the partition of this thread's task, or 0 outside a task. */
    public static int getPartitionId() {
        TaskContext context = get();
        return context == null ? 0 : context.partitionId();
    }

    public abstract int partitionId();

    /** The partitions of the task's stage. */
    public abstract int numPartitions();

    public abstract int stageId();

    /** How often the stage has had to wait for lost input to be recomputed. */
    public abstract int stageAttemptNumber();

    /** 0 for the first try at this partition, 1 for the first retry, and so on. */
    public abstract int attemptNumber();

    /** Unique among all attempts of all tasks of the context. */
    public abstract long taskAttemptId();

    public abstract boolean isCompleted();

    public abstract boolean isFailed();

    /** Whether the task has been killed. A long loop in a function should check it. */
    public abstract boolean isInterrupted();

    /** Calls the listener when the task ends, however it ends. The last one added is called first. */
    public abstract TaskContext addTaskCompletionListener(TaskCompletionListener listener);

    /** Calls the listener if the task fails, before the completion listeners. */
    public abstract TaskContext addTaskFailureListener(TaskFailureListener listener);

    /** Calls the listener when the task's work has ended, before the completion listeners. */
    public abstract TaskContext addTaskPreCompletionListener(TaskCompletionListener listener);

    /** Calls the listener, on another thread, if the task is killed. */
    public abstract TaskContext addTaskInterruptListener(TaskInterruptListener listener);

    /** Throws {@link TaskKilledException} if the task has been killed. */
    public abstract void killTaskIfInterrupted();

    /** A local property of the thread that started the job. */
    public abstract @Nullable String getLocalProperty(String key);

    /** The cores that the task may use. */
    public abstract int cpus();

    /** Always empty: tasks get no resources but cores and memory. */
    public Map<String, ResourceInformation> resourcesJMap() {
        return Map.of();
    }

    /** Called by an accumulator's copy when it arrives in the task. */
    public abstract void registerAccumulator(AccumulatorV2<?, ?> accumulator);
}
