package dev.quickmatch.plan;

import dev.quickmatch.shuffle.KeyOrder;

/** A partitioner whose partitions are consecutive ranges of keys. */
public interface RangePartitioning extends KeyPartitioner {
    KeyOrder order();
}
