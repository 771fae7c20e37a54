package differential.random;

import org.apache.spark.api.java.JavaPairRDD;

/** An RDD of a program, with a bound on its size that keeps joins from exploding. */
record Flow(String name, JavaPairRDD<Object, Object> rdd, Known known, long maxRecords) {
    int partitions() {
        return rdd.getNumPartitions();
    }

    boolean isPartitioned() {
        return rdd.partitioner().isPresent();
    }

    @Override
    public String toString() {
        return name;
    }
}
