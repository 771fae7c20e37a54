package org.apache.spark.rdd;

import dev.quickmatch.plan.KeyRangePartitioner;
import dev.quickmatch.plan.RangePartitioning;
import dev.quickmatch.shuffle.KeyOrder;
import org.apache.spark.Partitioner;
import org.jspecify.annotations.Nullable;

/** The engine's ranges of a sort, under the API's type. */
final class SortPartitioner extends Partitioner implements RangePartitioning {
    private static final long serialVersionUID = 1L;

    private final KeyRangePartitioner ranges;

    SortPartitioner(KeyRangePartitioner ranges) {
        this.ranges = ranges;
    }

    @Override
    public KeyOrder order() {
        return ranges.order();
    }

    @Override
    public int numPartitions() {
        return ranges.numPartitions();
    }

    @Override
    public int getPartition(@Nullable Object key) {
        return ranges.getPartition(key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SortPartitioner sort && sort.ranges.equals(ranges);
    }

    @Override
    public int hashCode() {
        return ranges.hashCode();
    }
}
