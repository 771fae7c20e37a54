package org.apache.spark;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Assigns each key a partition. Equal partitioners must place keys alike: that is how a shuffle is saved. */
public abstract class Partitioner implements Serializable {
    private static final long serialVersionUID = 1L;

    public abstract int numPartitions();

    /** Returns a number from 0 to {@code numPartitions() - 1}. */
    public abstract int getPartition(@Nullable Object key);
}
