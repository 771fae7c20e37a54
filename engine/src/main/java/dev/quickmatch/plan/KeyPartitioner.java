package dev.quickmatch.plan;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Assigns each key a partition. Equal partitioners must place keys alike, since the engine skips a shuffle between
 * them.
 */
public interface KeyPartitioner extends Serializable {
    int numPartitions();

    /** Returns a number from 0 to {@code numPartitions() - 1}. */
    int getPartition(@Nullable Object key);
}
