package org.apache.spark;

import dev.quickmatch.codec.KeyEquality;
import org.jspecify.annotations.Nullable;

/** Places a key by its {@code hashCode}, modulo the partitions. Arrays and enums are hashed by content. */
public class HashPartitioner extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int partitions;

    public HashPartitioner(int partitions) {
        if (partitions < 0) {
            throw new IllegalArgumentException("The number of partitions cannot be negative, but is " + partitions);
        }
        this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
        return partitions;
    }

    @Override
    public int getPartition(@Nullable Object key) {
        int hash = KeyEquality.hash(key);
        return Integer.bitCount(partitions) == 1 ? hash & (partitions - 1) : Math.floorMod(hash, partitions);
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
