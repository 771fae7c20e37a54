package differential;

import org.apache.spark.Partitioner;

/** A user's partitioner, which takes keys of any type and places them unlike the hash partitioner. */
public final class TextPartitioner extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int partitions;

    public TextPartitioner(int partitions) {
        this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
        return partitions;
    }

    @Override
    public int getPartition(Object key) {
        return Math.floorMod(Canonical.of(key).text().hashCode() / 2, partitions);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof TextPartitioner that && partitions == that.partitions;
    }

    @Override
    public int hashCode() {
        return partitions;
    }
}
