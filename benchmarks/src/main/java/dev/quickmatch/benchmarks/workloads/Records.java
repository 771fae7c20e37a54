package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Joins visits to accounts, where keys and values are Java records. */
final class Records implements Workload {

    private record User(int site, long number) implements Serializable {}

    private record Visit(long time, String page, int seconds) implements Serializable {}

    private record Account(String name, boolean paying) implements Serializable {}

    private static User user(long bits, int users) {
        long number = Seeded.below(bits, users);
        return new User((int) (number % 7), number);
    }

    @Override
    public boolean suitsKryo() {
        return false;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        int users = inputs.scaled(300_000);
        return () -> {
            JavaPairRDD<User, Visit> visits = Generated.pairs(
                    sc,
                    5,
                    inputs.scaled(1_500_000),
                    bits -> new Tuple2<>(
                            user(bits, users), new Visit(bits, "/page/" + (bits & 1023), (int) (bits >>> 10 & 255))));
            JavaPairRDD<User, Account> accounts = Generated.pairs(
                    sc,
                    6,
                    users,
                    bits -> new Tuple2<>(user(bits, users), new Account("name-" + (bits & 0xFFFF), (bits & 1) == 0)));
            return Answer.of(visits.join(accounts)
                    .values()
                    .map(both -> Seeded.mix(
                            both._1().time()
                                    + both._1().seconds()
                                    + both._1().page().hashCode(),
                            both._2().paying() ? both._2().name().hashCode() : 0))
                    .fold(0L, Long::sum));
        };
    }
}
