package dev.quickmatch.plan;

import dev.quickmatch.codec.key.KeyEquality;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Marks a partitioner class that places keys by {@link #partitionOf}. It says nothing about that class's subclasses.
 */
public interface HashPartitioning extends KeyPartitioner {
    static int partitionOf(@Nullable Object key, int partitions) {
        int hash = KeyEquality.hash(key);
        return Integer.bitCount(partitions) == 1 ? hash & (partitions - 1) : Math.floorMod(hash, partitions);
    }

    static int checkPartitions(int partitions) {
        if (partitions < 0) {
            throw new IllegalArgumentException("The number of partitions cannot be negative, but is " + partitions);
        }
        return partitions;
    }

    /** False for a subclass, which may place keys in its own way. */
    static boolean isDeclaredBy(KeyPartitioner partitioner) {
        return Arrays.asList(partitioner.getClass().getInterfaces()).contains(HashPartitioning.class);
    }
}
