package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Workload;
import java.util.Locale;

/** What runs a workload. */
enum Engine {
    SPARK_G1,
    SPARK_PARALLEL,
    QUICKMATCH,
    FLOOR;

    boolean isSpark() {
        return this == SPARK_G1 || this == SPARK_PARALLEL;
    }

    boolean canRun(Workload workload) {
        return this != FLOOR || workload instanceof Workload.WithFloor;
    }

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
