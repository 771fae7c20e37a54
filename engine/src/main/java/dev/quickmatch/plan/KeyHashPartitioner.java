package dev.quickmatch.plan;

import org.jspecify.annotations.Nullable;

/** The partitioner of the shuffles that the engine adds by itself. */
public final class KeyHashPartitioner implements HashPartitioning {
    private static final long serialVersionUID = 1L;

    private final int partitions;

    public KeyHashPartitioner(int partitions) {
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
        return other instanceof KeyHashPartitioner hash && hash.partitions == partitions;
    }

    @Override
    public int hashCode() {
        return partitions;
    }
}
