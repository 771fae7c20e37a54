package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.shape;

import differential.Canonical;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Pairing records by position. */
final class ZipCases extends Cases {

    ZipCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("zip", () -> exact(numbers(4, 2).zip(numbers(4, 2).map(n -> "n" + n))));
        check("zip with doubles", () -> exact(numbers(2, 2).zip(doubles(2, 0.5, 1.5))));
        attempt("zip unequal partition counts, at the call", () -> numbers(4, 2).zip(numbers(4, 3)));
        check(
                "zip unequal partition counts",
                () -> numbers(4, 2).zip(numbers(4, 3)).collect());
        check("zip shorter left", () -> numbers(3, 1).zip(numbers(4, 1)).collect());
        check("zip shorter right", () -> numbers(4, 1).zip(numbers(3, 1)).collect());
        check(
                "zip unequal but taken early",
                () -> numbers(4, 1).zip(numbers(3, 1)).take(2));
        check("zip without partitions", () -> exact(none().zip(none())));
        check("zip drops the partitioner", () -> shape(left().groupByKey(2).zip(left().groupByKey(2))));
        check(
                "zipPartitions",
                () -> exact(numbers(4, 2)
                        .zipPartitions(
                                numbers(1, 2),
                                (first, second) -> List.of(
                                                Canonical.of(all(first, second)).text())
                                        .iterator())));
        check(
                "zipPartitions unequal partition counts",
                () -> numbers(4, 2)
                        .zipPartitions(numbers(4, 1), (first, second) -> first)
                        .collect());
        check(
                "zipPartitions drops the partitioner",
                () -> shape(left().groupByKey(2).zipPartitions(left().groupByKey(2), (first, second) -> first)));
        check(
                "zipWithIndex",
                () -> exact(numbers(7, 4).filter(n -> n < 2 || n > 3).zipWithIndex()));
        check("zipWithIndex without partitions", () -> exact(none().zipWithIndex()));
        attempt("zipWithIndex is lazy", () -> numbers(2, 2).map(n -> fail()).zipWithIndex());
        check(
                "zipWithIndex input throws",
                () -> numbers(2, 2).map(n -> fail()).zipWithIndex().count());
        check(
                "zipWithIndex does not count the last partition",
                () -> numbers(2, 2).map(n -> n == 2 ? fail() : n).zipWithIndex().first());
        check("zipWithUniqueId", () -> exact(numbers(7, 3).zipWithUniqueId()));
        check(
                "zipWithUniqueId under a union",
                () -> exact(left().zipWithUniqueId().union(right().zipWithUniqueId())));
        check("cartesian", () -> exact(numbers(3, 2).cartesian(rdd(2, "a", null, "c"))));
        check("cartesian with itself", () -> {
            JavaRDD<Integer> rdd = numbers(2, 1);
            return exact(rdd.cartesian(rdd));
        });
        check("cartesian with no records", () -> exact(numbers(2, 2).cartesian(blank())));
        check("cartesian with no partitions", () -> exact(numbers(2, 2).cartesian(none())));
        check(
                "cartesian of shuffles",
                () -> placed(numbers(3, 2).distinct().cartesian(right().reduceByKey(Integer::sum))));
        check(
                "cartesian does not run the right side for an empty left",
                () -> blank().cartesian(numbers(1, 1).map(n -> fail())).count());
    }
}
