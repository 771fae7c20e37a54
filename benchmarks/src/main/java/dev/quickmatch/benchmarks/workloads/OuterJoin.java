package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** A left outer join on UUIDs as strings. On either side a key may be absent or repeated. */
final class OuterJoin implements Workload.WithFloor {
    private static final int ORDERS = 1_500_000;
    private static final int CUSTOMERS = 1_000_000;
    private static final int BUCKETS = 127;

    private static String id(long bits, int ids) {
        long number = Seeded.below(bits, ids);
        return new UUID(Seeded.mix(number), Seeded.mix(~number)).toString();
    }

    private static Generated.Maker<Tuple2<String, Long>> orders(int ids) {
        return bits -> new Tuple2<>(id(bits, ids), bits & 0xFFFFF);
    }

    private static Generated.Maker<Tuple2<String, String>> customers(int ids) {
        return bits -> new Tuple2<>(id(bits, ids), "customer " + (bits & 0xFFFFF));
    }

    private static long checksum(String id, long cents, String name) {
        return Seeded.mix(id.charAt(0) + cents, name.length());
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        int ids = inputs.scaled(CUSTOMERS);
        return () -> Answer.of(Generated.pairs(sc, 32, inputs.scaled(ORDERS), orders(ids))
                .leftOuterJoin(Generated.pairs(sc, 33, ids, customers(ids)))
                .map(row -> checksum(row._1(), row._2()._1(), row._2()._2().or("")))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        int ids = inputs.scaled(CUSTOMERS);
        return () -> {
            var orders = new Exchange<>(
                    32,
                    inputs.scaled(ORDERS),
                    orders(ids),
                    BUCKETS,
                    pair -> pair._1().hashCode());
            var customers = new Exchange<>(
                    33, ids, customers(ids), BUCKETS, pair -> pair._1().hashCode());
            return Answer.of(TwoThreads.sum(BUCKETS, bucket -> {
                Map<String, List<String>> names = Exchange.grouped(customers.bucket(bucket));
                long sum = 0;
                for (Tuple2<String, Long> order : orders.bucket(bucket)) {
                    for (String name : names.getOrDefault(order._1(), List.of(""))) {
                        sum += checksum(order._1(), order._2(), name);
                    }
                }
                return sum;
            }));
        };
    }
}
