package differential;

import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.Optional;

/** Views of an RDD, from the weakest to the strictest. Each shows the partition count and the partitioner. */
public final class Layout {
    private Layout() {}

    /** Runs no job. */
    public static Canonical shape(JavaRDDLike<?, ?> rdd) {
        return new Canonical(rdd.getNumPartitions() + " " + kindOf(rdd.partitioner()));
    }

    /** The records, wherever they are. */
    public static Canonical contents(JavaRDDLike<?, ?> rdd) {
        return withShape(rdd, Canonical.unordered(rdd.collect()));
    }

    /** The records in their order, wherever the partitions end. */
    public static Canonical sequence(JavaRDDLike<?, ?> rdd) {
        return withShape(rdd, rdd.collect());
    }

    /** The records of each partition, in any order. So are the values of a group. */
    public static Canonical placed(JavaRDDLike<?, ?> rdd) {
        List<?> partitions = rdd.glom().collect();
        return withShape(rdd, partitions.stream().map(Canonical::unordered).toList());
    }

    /** The records of each partition, in their order. */
    public static Canonical exact(JavaRDDLike<?, ?> rdd) {
        return withShape(rdd, rdd.glom().collect());
    }

    public static String kindOf(Optional<Partitioner> partitioner) {
        if (!partitioner.isPresent()) {
            return "unpartitioned";
        } else if (partitioner.get() instanceof HashPartitioner) {
            return "hashed";
        }
        return partitioner.get() instanceof TextPartitioner ? "by text" : "ranged";
    }

    private static Canonical withShape(JavaRDDLike<?, ?> rdd, Object records) {
        return new Canonical(shape(rdd) + " " + Canonical.of(records));
    }
}
