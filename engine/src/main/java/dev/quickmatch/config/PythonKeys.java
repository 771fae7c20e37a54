package dev.quickmatch.config;

import java.util.List;

/** The settings of Python jobs. */
public final class PythonKeys {
    public static final Setting<String> PYTHON = new Setting<>(
            "spark.pyspark.python",
            null,
            String::strip,
            "The interpreter of the driver and the workers. It wins over `PYSPARK_PYTHON`.");
    public static final Setting<String> DRIVER_PYTHON = new Setting<>(
            "spark.pyspark.driver.python",
            null,
            String::strip,
            "The interpreter of a driver that `spark-submit` starts. It wins over all others.");
    public static final Setting<List<String>> FILES = new Setting<>(
            "spark.submit.pyFiles",
            "",
            Values::list,
            "Modules, `.zip` files and eggs to put on the module path of the driver and the workers.");
    public static final Setting<Long> WORKER_MEMORY_MIB = new Setting<>(
            "spark.python.worker.memory",
            "512m",
            text -> Values.bytes(text, Values.MIB) / Values.MIB,
            "The memory within which each worker aggregates, groups, joins and sorts. Beyond it, they spill.");
    public static final Setting<Long> EXECUTOR_MEMORY_MIB = new Setting<>(
            "spark.executor.pyspark.memory",
            null,
            text -> Values.bytes(text, Values.MIB) / Values.MIB,
            "What an executor's container adds for its Python workers; if unset, `spark.python.worker.memory` for each core.");
    public static final Setting<Boolean> REUSE_WORKERS = new Setting<>(
            "spark.python.worker.reuse", "true", Values::bool, "Whether a worker's process runs more than one task.");
    public static final Setting<Boolean> IS_PYTHON = new Setting<>(
            "spark.yarn.isPython",
            "false",
            Values::bool,
            "Whether containers have room for Python workers. A Python job sets it.");

    private PythonKeys() {}

    static List<Setting<?>> all() {
        return List.of(PYTHON, DRIVER_PYTHON, FILES, WORKER_MEMORY_MIB, EXECUTOR_MEMORY_MIB, REUSE_WORKERS, IS_PYTHON);
    }

    /** What all the workers of one executor may take. */
    public static long executorMib(Settings settings) {
        return !settings.get(IS_PYTHON)
                ? 0
                : settings.find(EXECUTOR_MEMORY_MIB)
                        .orElse(settings.get(WORKER_MEMORY_MIB) * settings.get(Keys.EXECUTOR_CORES));
    }

    public static long workerBytes(Settings settings) {
        return Values.MIB
                * Math.min(settings.get(WORKER_MEMORY_MIB), executorMib(settings) / settings.get(Keys.EXECUTOR_CORES));
    }
}
