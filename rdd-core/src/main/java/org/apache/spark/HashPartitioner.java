package org.apache.spark;

import dev.quickmatch.plan.HashPartitioning;
import org.jspecify.annotations.Nullable;

/** Places a key by its {@code hashCode}, modulo the partitions. Arrays and enums are hashed by content. */
public class HashPartitioner extends Partitioner implements HashPartitioning {
    private static final long serialVersionUID = 1L;

    private final int partitions;

    public HashPartitioner(int partitions) {
        this.partitions = HashPartitioning.checkPartitions(partitions);
    }

    @Override
    public int numPartitions() {
        return partitions;
    }

    @Override
    public int getPartition(@Nullable Object key) {
        return HashPartitioning.partitionOf(key, partitions);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HashPartitioner partitioner && partitioner.numPartitions() == numPartitions();
    }

    @Override
    public int hashCode() {
        return numPartitions();
    }
}
