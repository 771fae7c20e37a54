package org.apache.spark;

import java.io.Serializable;

/** An executor, as it was when it was asked for. Sizes are in bytes. */
public interface SparkExecutorInfo extends Serializable {
    String host();

    int port();

    /** The memory that its cached partitions take. */
    long cacheSize();

    int numRunningTasks();

    long usedOnHeapStorageMemory();

    long usedOffHeapStorageMemory();

    long totalOnHeapStorageMemory();

    long totalOffHeapStorageMemory();
}
