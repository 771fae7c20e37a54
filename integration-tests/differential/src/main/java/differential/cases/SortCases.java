package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.sequence;
import static differential.Layout.shape;

import differential.TextPartitioner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;

/** Sorting, and what a sorted RDD offers. */
final class SortCases extends Cases {

    SortCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("sortBy", () -> sequence(rdd(3, 5, 3, 9, 1, 7, 2).sortBy(n -> n, true, 2)));
        check("sortBy descending", () -> sequence(rdd(3, 5, 3, 9, 1, 7, 2).sortBy(n -> "n" + n, false, 3)));
        check("sortBy bounds on small data", () -> exact(numbers(10, 2).sortBy(n -> -n, true, 3)));
        check("sortBy fewer keys than partitions", () -> exact(rdd(2, 1, 2, 1).sortBy(n -> n, true, 6)));
        check("sortBy no records", () -> exact(blank().sortBy(n -> n, true, 3)));
        check("sortBy no partitions", () -> exact(none().sortBy(n -> n, true, 3)));
        check("sortBy to 0", () -> exact(rdd(2, 2, 1).sortBy(n -> n, true, 0)));
        attempt("sortBy to -1", () -> numbers(3, 2).sortBy(n -> n, true, -1));
        check(
                "sortBy null keys, one partition",
                () -> rdd(1, 2, null, 1).sortBy(n -> n, true, 1).collect());
        check(
                "sortBy null keys",
                () -> rdd(2, 2, null, 1).sortBy(n -> n, true, 2).collect());
        check(
                "sortBy incomparable keys",
                () -> numbers(4, 2)
                        .sortBy(n -> new ArrayList<>(List.of(n)), true, 2)
                        .collect());
        check(
                "sortBy incomparable keys, one partition",
                () -> numbers(4, 2)
                        .sortBy(n -> new ArrayList<>(List.of(n)), true, 1)
                        .collect());
        check(
                "sortBy mixed keys",
                () -> this.<Object>rdd(1, 1, "a").sortBy(key -> key, true, 1).collect());
        check(
                "sortBy doubles",
                () -> rdd(2, Double.NaN, 0.0, -0.0, Double.NEGATIVE_INFINITY, 1.0)
                        .sortBy(n -> n, true, 2)
                        .collect());
        check(
                "sortBy strings",
                () -> rdd(2, "\uffff", "\ud83d\ude00", "", "a\0", "a", "\ud800", "B")
                        .sortBy(text -> text, true, 2)
                        .collect());
        attempt("sortBy samples at the call", () -> numbers(4, 2).sortBy(n -> fail(), true, 2));
        attempt("sortBy to one partition does not sample", () -> numbers(4, 2).sortBy(n -> fail(), true, 1));

        check("sortByKey", () -> exact(letters().sortByKey()));
        check("sortByKey descending", () -> exact(letters().sortByKey(false)));
        check("sortByKey to a count", () -> exact(letters().sortByKey(true, 2)));
        check("sortByKey comparator", () -> exact(letters().sortByKey(Collections.reverseOrder())));
        check("sortByKey comparator descending", () -> exact(letters().sortByKey(Collections.reverseOrder(), false)));
        check(
                "sortByKey comparator to a count",
                () -> exact(pairs(2, "b1 _2 a3")
                        .sortByKey(Comparator.nullsFirst(Comparator.<String>naturalOrder()), true, 2)));
        check(
                "sortByKey unserialisable comparator",
                () -> letters().sortByKey((a, b) -> b.compareTo(a)).keys().collect());
        check("sortByKey equal keys", () -> exact(pairs(1, "b1 a2 b3 a4").sortByKey(false)));
        check(
                "sortByKey then reduceByKey keeps the ranges",
                () -> placed(letters().sortByKey().reduceByKey(Integer::sum)));
        check(
                "sortByKey then join keeps the ranges",
                () -> placed(letters().sortByKey().join(right())));
        check(
                "sortByKey twice gives equal partitioners",
                () -> shape(letters().sortByKey().union(letters().sortByKey())));
        check(
                "sortByKey lends its partitioner",
                () -> placed(
                        right().partitionBy(letters().sortByKey().partitioner().get())));
        check("sortByKey then lookup", () -> letters().sortByKey(false).lookup("e"));

        check(
                "repartitionAndSortWithinPartitions",
                () -> exact(letters().repartitionAndSortWithinPartitions(new HashPartitioner(2))));
        check(
                "repartitionAndSortWithinPartitions comparator",
                () -> exact(letters()
                        .repartitionAndSortWithinPartitions(new TextPartitioner(2), Collections.reverseOrder())));
        check(
                "repartitionAndSortWithinPartitions when partitioned",
                () -> exact(letters()
                        .partitionBy(new HashPartitioner(2))
                        .repartitionAndSortWithinPartitions(new HashPartitioner(2))));
        check(
                "repartitionAndSortWithinPartitions null key",
                () -> pairs(1, "a1 _2")
                        .repartitionAndSortWithinPartitions(new HashPartitioner(1))
                        .collect());

        check("filterByRange", () -> exact(letters().filterByRange("b", "d")));
        check(
                "filterByRange when hashed",
                () -> placed(letters().partitionBy(new HashPartitioner(2)).filterByRange("b", "d")));
        check("filterByRange when sorted", () -> exact(letters().sortByKey().filterByRange("c", "e")));
        check(
                "filterByRange when sorted descending",
                () -> exact(letters().sortByKey(false).filterByRange("a", "c")));
        check(
                "filterByRange backwards",
                () -> all(
                        exact(letters().filterByRange("e", "a")),
                        exact(letters().sortByKey().filterByRange("e", "a"))));
        check("filterByRange comparator", () -> exact(letters().filterByRange(Collections.reverseOrder(), "d", "b")));
        check(
                "filterByRange comparator when sorted",
                () -> exact(letters()
                        .sortByKey(Collections.reverseOrder())
                        .filterByRange(Collections.reverseOrder(), "d", "c")));
    }

    private JavaPairRDD<String, Integer> letters() {
        return pairs(3, "d1 a2 f3 c4 e5 b6");
    }
}
