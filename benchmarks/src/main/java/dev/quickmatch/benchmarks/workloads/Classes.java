package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Sums by key, where keys and values are classes of the user's own. */
final class Classes implements Workload {

    private static final class ShopDay implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int shop;
        private final int day;
        private final String channel;

        ShopDay(int shop, int day, String channel) {
            this.shop = shop;
            this.day = day;
            this.channel = channel;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof ShopDay that
                    && shop == that.shop
                    && day == that.day
                    && channel.equals(that.channel);
        }

        @Override
        public int hashCode() {
            return Objects.hash(shop, day, channel);
        }
    }

    private static final class Takings implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int sales;
        private final long cents;
        private final double largest;

        Takings(int sales, long cents, double largest) {
            this.sales = sales;
            this.cents = cents;
            this.largest = largest;
        }

        Takings plus(Takings other) {
            return new Takings(sales + other.sales, cents + other.cents, Math.max(largest, other.largest));
        }

        long checksum() {
            return Seeded.mix(sales, cents) + (long) largest;
        }
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int shops = inputs.scaled(5000);
        return () -> Answer.of(Generated.pairs(
                        sc,
                        4,
                        inputs.scaled(6_000_000),
                        bits -> new Tuple2<>(
                                new ShopDay(
                                        (int) Seeded.below(bits, shops),
                                        (int) (bits & 63),
                                        (bits & 64) == 0 ? "online" : "counter"),
                                new Takings(1, bits >>> 8 & 1023, (double) (bits >>> 18 & 255))))
                .reduceByKey(Takings::plus)
                .map(day -> Seeded.mix(day._1().hashCode(), day._2().checksum()))
                .reduce(Long::sum));
    }
}
