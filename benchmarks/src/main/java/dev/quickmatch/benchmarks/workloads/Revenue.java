package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Adds up decimal amounts by product and day. */
final class Revenue implements Workload.WithFloor {
    private static final int COUNT = 3_000_000;
    private static final int BUCKETS = 127;
    private static final LocalDate FIRST_DAY = LocalDate.of(2024, 3, 1);

    private static Tuple2<Tuple2<String, LocalDate>, BigDecimal> sale(long bits) {
        return new Tuple2<>(
                new Tuple2<>("warehouse-north/sku-" + Seeded.below(bits, 10_000), FIRST_DAY.plusDays(bits & 31)),
                BigDecimal.valueOf(bits >> 8 & 0xFFFF, 2));
    }

    private static long checksum(Tuple2<String, LocalDate> key, BigDecimal total) {
        return Seeded.mix(
                key._1().hashCode() + key._2().toEpochDay(),
                total.movePointRight(2).longValueExact());
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Answer.of(Generated.pairs(sc, 38, inputs.scaled(COUNT), Revenue::sale)
                .reduceByKey(BigDecimal::add)
                .map(total -> checksum(total._1(), total._2()))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            var sales = new Exchange<>(
                    38,
                    inputs.scaled(COUNT),
                    Revenue::sale,
                    BUCKETS,
                    sale -> sale._1().hashCode());
            return Answer.of(TwoThreads.sum(BUCKETS, bucket -> {
                Map<Tuple2<String, LocalDate>, BigDecimal> totals = new HashMap<>();
                sales.bucket(bucket).forEach(sale -> totals.merge(sale._1(), sale._2(), BigDecimal::add));
                return totals.entrySet().stream()
                        .mapToLong(total -> checksum(total.getKey(), total.getValue()))
                        .sum();
            }));
        };
    }
}
