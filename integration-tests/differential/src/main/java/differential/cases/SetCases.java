package differential.cases;

import static differential.Canonical.unordered;
import static differential.Layout.contents;
import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.shape;

import differential.TextPartitioner;
import java.util.concurrent.TimeUnit;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;

/** RDDs as sets, and grouping. */
final class SetCases extends Cases {

    SetCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("distinct", () -> placed(rdd(3, 1, 2, null, 2, 5, null, 1).distinct()));
        check("distinct to a count", () -> placed(rdd(3, 1, 2, 2, 5).distinct(2)));
        check(
                "distinct mixed types",
                () -> unordered(this.<Object>rdd(1, 1, 1L, "1", 1).distinct().collect()));
        check(
                "distinct zeros and NaN",
                () -> unordered(
                        rdd(2, 0.0, -0.0, Double.NaN, Double.NaN).distinct().collect()));
        check(
                "distinct arrays",
                () -> rdd(1, new int[] {1}, new int[] {1}).distinct().count());
        check("distinct to 0", () -> exact(numbers(3, 2).distinct(0)));
        attempt("distinct to -1", () -> numbers(3, 2).distinct(-1));
        check("distinct without partitions", () -> exact(none().distinct()));
        check(
                "distinct pairs",
                () -> all(
                        placed(pairs(2, "a1 a1 a2 b1").distinct()),
                        placed(pairs(2, "a1 a1 b1").distinct(3))));
        check("distinct when partitioned", () -> placed(hashed().distinct()));
        check("distinct when partitioned, to the same count", () -> placed(hashed().distinct(4)));
        check("distinct when partitioned, to another count", () -> placed(hashed().distinct(3)));

        check("intersection", () -> placed(rdd(2, 1, 2, 2, 3, null).intersection(rdd(3, 2, 2, 3, 4, null))));
        check(
                "intersection of mixed types",
                () -> placed(this.<Object>rdd(1, 1, 2L, "3").intersection(this.<Object>rdd(1, 1L, 2L, 3))));
        check("intersection of pairs", () -> placed(left().intersection(right())));
        check("intersection when partitioned", () -> placed(hashed().intersection(right())));
        check(
                "intersection with no partitions",
                () -> all(placed(numbers(2, 2).intersection(none())), placed(none().intersection(none()))));

        check("subtract", () -> placed(rdd(2, 1, 1, 2, 2, 3, null).subtract(rdd(3, 2, 4))));
        check("subtract null", () -> placed(rdd(2, 1, null).subtract(rdd(1, null, 3))));
        check("subtract to a count", () -> placed(numbers(6, 2).subtract(numbers(2, 1), 3)));
        check(
                "subtract with a partitioner",
                () -> placed(numbers(6, 2).subtract(numbers(2, 1), new TextPartitioner(3))));
        check(
                "subtract with no partitions",
                () -> all(placed(numbers(2, 2).subtract(none())), placed(none().subtract(numbers(2, 2)))));
        check("subtract pairs", () -> placed(left().subtract(right())));
        check("subtract pairs to a count", () -> placed(left().subtract(right(), 2)));
        check("subtract pairs with a partitioner", () -> placed(left().subtract(right(), new TextPartitioner(2))));
        check("subtract when partitioned", () -> placed(hashed().subtract(right())));
        check(
                "subtract when partitioned, with that partitioner",
                () -> placed(hashed().subtract(right(), new HashPartitioner(4))));
        check("subtractByKey", () -> placed(left().subtractByKey(pairs(5, "c1 d2"))));
        check("subtractByKey to a count", () -> placed(left().subtractByKey(right(), 2)));
        check("subtractByKey with a partitioner", () -> placed(left().subtractByKey(right(), new TextPartitioner(2))));
        check(
                "subtractByKey when partitioned",
                () -> all(placed(hashed().subtractByKey(right())), shape(right().subtractByKey(hashed()))));
        check("subtractByKey nulls", () -> placed(pairs(2, "_1 a_ b2").subtractByKey(pairs(1, "__ b_"))));

        check("groupBy", () -> placed(numbers(7, 3).groupBy(n -> n % 3 == 0 ? null : n % 3)));
        check("groupBy to a count", () -> placed(numbers(7, 3).groupBy(n -> n % 3, 2)));
        check(
                "groupBy when partitioned",
                () -> placed(left().partitionBy(new TextPartitioner(2)).groupBy(pair -> pair._2() % 3)));
        check("groupBy enums", () -> contents(numbers(4, 2).groupBy(n -> n % 2 == 0 ? TimeUnit.DAYS : TimeUnit.HOURS)));
    }

    private JavaPairRDD<String, Integer> hashed() {
        return pairs(2, "a1 b2 a1 c4 e5").partitionBy(new HashPartitioner(4));
    }
}
