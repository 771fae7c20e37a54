package org.apache.spark;

import dev.quickmatch.plan.KeyPartitioner;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Assigns each key a partition. Equal partitioners must place keys alike: the engine skips a shuffle between them. */
public abstract class Partitioner implements KeyPartitioner, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public abstract int numPartitions();

    /** Returns a number from 0 to {@code numPartitions() - 1}. */
    @Override
    public abstract int getPartition(@Nullable Object key);
}
