package differential.cases;

import static differential.Layout.placed;
import static differential.Layout.shape;

import differential.TextPartitioner;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** Joins and cogroups, and how they choose a partitioner. */
final class JoinCases extends Cases {

    JoinCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        Partitioner byText = new TextPartitioner(2);
        check("join", () -> placed(left().join(right())));
        check("join to a count", () -> placed(left().join(right(), 2)));
        check("join with a partitioner", () -> placed(left().join(right(), byText)));
        check("join nulls", () -> placed(pairs(2, "_1 a_").join(pairs(1, "__ a2"))));
        check(
                "join mixed keys",
                () -> placed(this.<Object>rdd(1, 1, 2L)
                        .keyBy(n -> n)
                        .join(this.<Object>rdd(1, 1L, 2L).keyBy(n -> n))));
        check("join with itself", () -> {
            JavaPairRDD<String, Integer> pairs = right();
            return placed(pairs.join(pairs));
        });
        check(
                "join without partitions",
                () -> all(placed(left().join(noPairs())), placed(noPairs().join(noPairs()))));
        check("leftOuterJoin", () -> placed(left().leftOuterJoin(right())));
        check("leftOuterJoin to a count", () -> placed(left().leftOuterJoin(right(), 2)));
        check("leftOuterJoin with a partitioner", () -> placed(left().leftOuterJoin(right(), byText)));
        check("leftOuterJoin null values", () -> placed(pairs(1, "a_ b_").leftOuterJoin(pairs(1, "a_"))));
        check("rightOuterJoin", () -> placed(left().rightOuterJoin(right())));
        check("rightOuterJoin to a count", () -> placed(left().rightOuterJoin(right(), 2)));
        check("rightOuterJoin with a partitioner", () -> placed(left().rightOuterJoin(right(), byText)));
        check("rightOuterJoin null values", () -> placed(pairs(1, "a_").rightOuterJoin(pairs(1, "a_ b_"))));
        check("fullOuterJoin", () -> placed(left().fullOuterJoin(right())));
        check("fullOuterJoin to a count", () -> placed(left().fullOuterJoin(right(), 2)));
        check("fullOuterJoin with a partitioner", () -> placed(left().fullOuterJoin(right(), byText)));
        check("fullOuterJoin null values", () -> placed(pairs(1, "a_ b_").fullOuterJoin(pairs(1, "a1 c_"))));

        check("cogroup 2", () -> placed(left().cogroup(right())));
        check("cogroup 2 to a count", () -> placed(left().cogroup(right(), 2)));
        check("cogroup 2 with a partitioner", () -> placed(left().cogroup(right(), byText)));
        check("cogroup 3", () -> placed(left().cogroup(right(), third())));
        check("cogroup 3 to a count", () -> placed(left().cogroup(right(), third(), 2)));
        check("cogroup 3 with a partitioner", () -> placed(left().cogroup(right(), third(), byText)));
        check("cogroup 4", () -> placed(left().cogroup(right(), third(), noPairs())));
        check("cogroup 4 to a count", () -> placed(left().cogroup(right(), third(), right(), 2)));
        check("cogroup 4 with a partitioner", () -> placed(left().cogroup(right(), third(), right(), byText)));
        check(
                "cogroup as text",
                () -> pairs(1, "a1 a2").cogroup(noPairs()).map(Tuple2::toString).collect());
        check("groupWith 2", () -> placed(left().groupWith(right())));
        check("groupWith 3", () -> placed(left().groupWith(right(), third())));
        check("groupWith 4", () -> placed(left().groupWith(right(), third(), right())));

        for (int plain : new int[] {1, 3, 19, 20, 21}) {
            check(
                    "join of 2 partitioned and " + plain + " plain",
                    () -> shape(pairs(plain, "a1").join(left().partitionBy(byText))));
        }
        check(
                "join takes the larger partitioner",
                () -> all(
                        shape(left().partitionBy(byText).join(hashed(3))),
                        shape(hashed(1).join(left().partitionBy(byText)))));
        check(
                "join of equally large partitioners",
                () -> all(
                        shape(left().partitionBy(byText).join(hashed(2))),
                        shape(hashed(2).join(left().partitionBy(byText)))));
        check(
                "join ignores a partitioner without partitions",
                () -> shape(hashed(0).join(right())));
        check("join partitioned on one side", () -> placed(hashed(2).join(right())));
    }

    private JavaPairRDD<String, Integer> third() {
        return pairs(4, "e1 _2 a_");
    }

    private JavaPairRDD<String, Integer> hashed(int partitions) {
        return left().partitionBy(new HashPartitioner(partitions));
    }
}
