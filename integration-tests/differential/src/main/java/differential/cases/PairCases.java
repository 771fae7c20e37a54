package differential.cases;

import static differential.Canonical.unordered;
import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.shape;

import java.util.Collections;
import java.util.Map;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** The operations on pairs that need no shuffle. */
final class PairCases extends Cases {

    PairCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("keys and values", () -> all(placed(hashed().keys()), placed(hashed().values())));
        check("mapValues", () -> placed(hashed().mapValues(n -> n > 4 ? null : "n" + n)));
        check(
                "flatMapValues",
                () -> placed(hashed().flatMapValues(
                                n -> Collections.nCopies(n % 3, n).iterator())));
        check("filter pairs", () -> placed(hashed().filter(pair -> pair._2() > 2)));
        check("fromJavaRDD", () -> exact(JavaPairRDD.fromJavaRDD(numbers(2, 2).map(n -> new Tuple2<>(n, n)))));
        check(
                "fromJavaRDD keeps the partitioner",
                () -> shape(JavaPairRDD.fromJavaRDD(hashed().mapPartitions(records -> records, true))));
        check(
                "countByKey",
                () -> all(pairs(2, "a1 _2 a_").countByKey(), noPairs().countByKey()));
        check(
                "collectAsMap keeps the last value",
                () -> all(pairs(2, "a1 _2 a3 b_").collectAsMap(), pairs(2, "").collectAsMap()));
        check(
                "collectAsMap after fromJavaRDD",
                () -> JavaPairRDD.fromJavaRDD(rdd(1, new Tuple2<>(1, 2))).collectAsMap());
        check(
                "collectAsMap of equal numbers",
                () -> this.<Object>rdd(1, 1, 1L).keyBy(n -> n).collectAsMap().size());
        attempt("collectAsMap then put", () -> left().collectAsMap().put("z", 0));
        check("collectAsMap in a closure", () -> {
            Map<String, Integer> map = right().collectAsMap();
            return left().keys().map(key -> map.get(key)).collect();
        });
        check(
                "lookup",
                () -> all(left().lookup("a"), left().lookup("z"), noPairs().lookup("a")));
        check(
                "lookup null",
                () -> all(
                        pairs(2, "_1 a2").lookup(null),
                        pairs(2, "_1 a2").partitionBy(new HashPartitioner(2)).lookup(null)));
        check(
                "lookup when hashed to no partitions",
                () -> noPairs().groupByKey().lookup("a"));
        check(
                "lookup an equal number",
                () -> numbers(2, 1).<Object>keyBy(n -> n).lookup(1L));
        check(
                "lookup reads one partition when partitioned",
                () -> unordered(hashed().mapValues(n -> n == 2 ? fail() : n).lookup("a")));
    }

    private JavaPairRDD<String, Integer> hashed() {
        return left().partitionBy(new HashPartitioner(2));
    }
}
