package org.apache.spark;

import dev.quickmatch.config.Settings;
import dev.quickmatch.executor.RunningTaskContext;
import org.jspecify.annotations.Nullable;

/** Where code is running. */
public class SparkEnv {
    private final String executorId;
    private final Settings settings;

    SparkEnv(String executorId, Settings settings) {
        this.executorId = executorId;
        this.settings = settings;
    }

    /** In a task its executor's, and else the running context's. Null if there is neither. */
    public static @Nullable SparkEnv get() {
        RunningTaskContext task = RunningTaskContext.current();
        return task != null
                ? new SparkEnv(task.executorId(), task.settings())
                : SparkContext.active().map(SparkContext::env).orElse(null);
    }

    /** {@code driver} on the driver, and in the tasks of a local master. */
    public String executorId() {
        return executorId;
    }

    /** A copy of the application's settings. */
    public SparkConf conf() {
        SparkConf conf = new SparkConf(false);
        settings.values().forEach(conf::set);
        return conf;
    }
}
