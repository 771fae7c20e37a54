package differential.cases;

import static differential.Canonical.unordered;
import static differential.Layout.contents;
import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.shape;

import differential.TextPartitioner;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Moving records between partitions. */
final class PartitionCases extends Cases {
    /** Has two partitions, and sends every key to the given index. */
    private static final class Fixed extends Partitioner {
        private static final long serialVersionUID = 1;

        private final int index;

        Fixed(int index) {
            this.index = index;
        }

        @Override
        public int numPartitions() {
            return 2;
        }

        @Override
        public int getPartition(Object key) {
            return index;
        }
    }

    PartitionCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        for (int[] counts : new int[][] {{10, 3}, {7, 2}, {5, 4}, {12, 5}, {4, 1}, {3, 3}, {2, 5}}) {
            check(
                    "coalesce " + counts[0] + " to " + counts[1],
                    () -> exact(numbers(counts[0], counts[0]).coalesce(counts[1])));
        }
        attempt("coalesce to 0", () -> numbers(4, 2).coalesce(0));
        check("coalesce without partitions", () -> exact(none().coalesce(2)));
        check("coalesce without a shuffle", () -> exact(numbers(4, 4).coalesce(2, false)));
        check("coalesce with a shuffle", () -> contents(numbers(6, 2).coalesce(4, true)));
        check("coalesce with a shuffle without partitions", () -> exact(none().coalesce(2, true)));
        check("coalesce pairs", () -> all(exact(left().coalesce(2)), contents(left().coalesce(5, true))));
        check(
                "coalesce drops the partitioner",
                () -> all(
                        shape(hashed(3).coalesce(2)),
                        shape(hashed(3).coalesce(3)),
                        shape(hashed(3).coalesce(3, true))));
        check("coalesce after a shuffle", () -> placed(hashed(5).coalesce(2)));
        check("repartition", () -> contents(numbers(7, 2).repartition(3)));
        check(
                "repartition deals evenly",
                () -> unordered(
                        numbers(10, 1).repartition(4).glom().map(List::size).collect()));
        check("repartition to 1", () -> placed(numbers(4, 3).repartition(1)));
        attempt("repartition to 0", () -> numbers(4, 2).repartition(0));
        check("repartition pairs", () -> contents(hashed(2).repartition(2)));

        check("partitionBy", () -> placed(left().partitionBy(new HashPartitioner(4))));
        check("partitionBy a user's partitioner", () -> placed(left().partitionBy(new TextPartitioner(3))));
        check(
                "partitionBy mixed keys",
                () -> placed(this.<Object>rdd(
                                2,
                                -7,
                                -7L,
                                "x",
                                null,
                                2.5,
                                -0.0,
                                true,
                                'c',
                                List.of(1, 2),
                                new Tuple2<>(1, "a"),
                                new Tuple2<>(1L << 40, 2.0),
                                Integer.MIN_VALUE)
                        .keyBy(key -> key)
                        .mapValues(key -> 0)
                        .partitionBy(new HashPartitioner(5))));
        check("partitionBy the same partitioner is the same RDD", () -> {
            JavaPairRDD<String, Integer> hashed = hashed(2);
            return hashed.partitionBy(new HashPartitioner(2)).id() == hashed.id();
        });
        check(
                "partitionBy gives its partitioner back",
                () -> left().partitionBy(new TextPartitioner(3))
                        .partitioner()
                        .get()
                        .equals(new TextPartitioner(3)));
        check("partitionBy 0 partitions", () -> exact(left().partitionBy(new HashPartitioner(0))));
        check("partitionBy without partitions", () -> exact(noPairs().partitionBy(new HashPartitioner(2))));
        check("partitionBy null", () -> left().partitionBy(null).collect());
        check(
                "partitionBy too high an index",
                () -> left().partitionBy(new Fixed(2)).collect());
        check(
                "partitionBy a negative index",
                () -> left().partitionBy(new Fixed(-1)).collect());
        check(
                "partitionBy array keys",
                () -> numbers(2, 1)
                        .keyBy(n -> new int[] {n})
                        .partitionBy(new HashPartitioner(2))
                        .count());
        check("HashPartitioner", () -> {
            HashPartitioner three = new HashPartitioner(3);
            return all(
                    three.numPartitions(),
                    three.getPartition(null),
                    three.getPartition(-1),
                    three.hashCode(),
                    three.equals(new HashPartitioner(3)),
                    three.equals(new HashPartitioner(4)));
        });
        attempt("HashPartitioner negative", () -> left().partitionBy(new HashPartitioner(-1)));

        check("union", () -> exact(numbers(2, 2).union(numbers(3, 1))));
        check("union with itself", () -> {
            JavaRDD<Integer> rdd = numbers(2, 2);
            return exact(rdd.union(rdd));
        });
        check("union partitioned alike", () -> placed(hashed(2).union(right().partitionBy(new HashPartitioner(2)))));
        check("union partitioned differently", () -> placed(hashed(2).union(hashed(3))));
        check("union partitioned on one side", () -> shape(hashed(2).union(right())));
        check(
                "union of partitioned and no partitions",
                () -> all(shape(hashed(2).union(noPairs())), shape(noPairs().union(hashed(2)))));
    }

    private JavaPairRDD<String, Integer> hashed(int partitions) {
        return left().partitionBy(new HashPartitioner(partitions));
    }
}
