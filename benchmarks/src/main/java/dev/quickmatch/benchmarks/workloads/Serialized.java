package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** Persists objects as bytes, in memory and on disk, and scans each copy three times. */
final class Serialized implements Workload {

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        return () -> {
            long checksum = 0;
            for (StorageLevel level : List.of(StorageLevel.MEMORY_ONLY_SER(), StorageLevel.DISK_ONLY())) {
                JavaRDD<Order> orders = Generated.records(sc, 12, inputs.scaled(2_000_000), Order::new)
                        .persist(level);
                for (Order.Status status : Order.Status.values()) {
                    checksum += orders.filter(order -> order.status == status)
                            .map(Order::checksum)
                            .fold(0L, Long::sum);
                }
                orders.unpersist();
            }
            return Answer.of(checksum);
        };
    }
}
