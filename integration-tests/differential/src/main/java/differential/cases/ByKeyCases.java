package differential.cases;

import static differential.Canonical.unordered;
import static differential.Layout.contents;
import static differential.Layout.exact;
import static differential.Layout.placed;

import differential.TextPartitioner;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.serializer.JavaSerializer;
import scala.Tuple2;

/** Combining the values of each key. */
final class ByKeyCases extends Cases {

    ByKeyCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("reduceByKey", () -> placed(left().reduceByKey(Integer::sum)));
        check("reduceByKey to a count", () -> placed(left().reduceByKey(Integer::sum, 2)));
        check("reduceByKey with a partitioner", () -> placed(left().reduceByKey(new TextPartitioner(2), Integer::sum)));
        check(
                "reduceByKey nulls",
                () -> placed(pairs(2, "_1 a_ _2 b1 b2").reduceByKey((a, b) -> a == 1 && b == 2 ? null : a)));
        check(
                "reduceByKey keeps a partitioner",
                () -> placed(left().partitionBy(new TextPartitioner(2)).reduceByKey(Integer::sum)));
        check("reduceByKey without partitions", () -> exact(noPairs().reduceByKey(Integer::sum)));
        check("reduceByKey to 0", () -> exact(left().reduceByKey(Integer::sum, 0)));
        attempt("reduceByKey to -1", () -> left().reduceByKey(Integer::sum, -1));
        check("reduceByKey throws", () -> left().reduceByKey((a, b) -> fail()).collect());
        check(
                "reduceByKey array keys",
                () -> numbers(4, 2)
                        .keyBy(n -> new int[] {1})
                        .reduceByKey(Integer::sum)
                        .count());
        check(
                "reduceByKey tuple keys with equal numbers",
                () -> contents(this.<Object>rdd(2, 1, 1L, 1.0)
                        .keyBy(n -> new Tuple2<>(n, "a"))
                        .mapValues(n -> 1)
                        .reduceByKey(Integer::sum)
                        .values()));
        check(
                "reduceByKeyLocally",
                () -> all(
                        pairs(2, "a1 _2 a3 _4 b_").reduceByKeyLocally(Integer::sum),
                        pairs(2, "").reduceByKeyLocally(Integer::sum)));
        check("reduceByKeyLocally null values", () -> pairs(1, "a_ a1").reduceByKeyLocally((a, b) -> -1));
        check("reduceByKeyLocally without partitions", () -> noPairs().reduceByKeyLocally(Integer::sum));

        check(
                "foldByKey uses the zero for each key and map partition",
                () -> placed(left().foldByKey(100, Integer::sum)));
        check("foldByKey to a count", () -> placed(left().foldByKey(0, 2, Integer::sum)));
        check("foldByKey with a partitioner", () -> placed(left().foldByKey(0, new TextPartitioner(2), Integer::sum)));
        check(
                "foldByKey null zero",
                () -> placed(left().foldByKey(null, (a, b) -> a == null ? b : Integer.valueOf(a + b))));
        check(
                "foldByKey when partitioned",
                () -> placed(left().partitionBy(new HashPartitioner(2)).foldByKey(100, Integer::sum)));
        check(
                "foldByKey zeros used with many keys",
                () -> numbers(200_000, 1)
                        .mapToPair(n -> new Tuple2<>(n % 100_000, 0))
                        .foldByKey(1, Integer::sum)
                        .values()
                        .reduce(Integer::sum));
        check(
                "aggregateByKey copies the zero",
                () -> placed(left().aggregateByKey(new ArrayList<>(List.of(0)), ByKeyCases::add, ByKeyCases::addAll)));
        check("aggregateByKey to a count", () -> placed(left().aggregateByKey(0L, 2, (sum, n) -> sum + n, Long::sum)));
        check(
                "aggregateByKey with a partitioner",
                () -> placed(left().aggregateByKey(0L, new TextPartitioner(2), (sum, n) -> sum + n, Long::sum)));
        check("aggregateByKey takes the zero at the call", () -> {
            List<Integer> zero = new ArrayList<>();
            JavaPairRDD<String, List<Integer>> lists =
                    right().aggregateByKey(zero, ByKeyCases::add, ByKeyCases::addAll);
            zero.add(0);
            return placed(lists);
        });
        attempt(
                "aggregateByKey unserialisable zero, at the call",
                () -> left().aggregateByKey(new Object(), (zero, n) -> zero, (a, b) -> a));

        check(
                "combineByKey",
                () -> placed(left().combineByKey(ByKeyCases::listOf, ByKeyCases::add, ByKeyCases::addAll)));
        check(
                "combineByKey to a count",
                () -> placed(left().combineByKey(ByKeyCases::listOf, ByKeyCases::add, ByKeyCases::addAll, 2)));
        check(
                "combineByKey with a partitioner",
                () -> placed(left().combineByKey(
                                ByKeyCases::listOf, ByKeyCases::add, ByKeyCases::addAll, new TextPartitioner(2))));
        check(
                "combineByKey not on the map side",
                () -> placed(left().combineByKey(
                                ByKeyCases::listOf,
                                ByKeyCases::add,
                                (a, b) -> listOf(fail()),
                                new HashPartitioner(2),
                                false,
                                null)));
        check(
                "combineByKey with a serialiser",
                () -> placed(left().combineByKey(
                                ByKeyCases::listOf,
                                ByKeyCases::add,
                                ByKeyCases::addAll,
                                new HashPartitioner(2),
                                true,
                                new JavaSerializer(sc().getConf()))));

        check("groupByKey", () -> placed(pairs(3, "a1 _2 a_ b4 _5").groupByKey()));
        check("groupByKey to a count", () -> placed(left().groupByKey(5)));
        check("groupByKey with a partitioner", () -> placed(left().groupByKey(new TextPartitioner(2))));
        check(
                "groupByKey keeps the order of one partition",
                () -> pairs(1, "a3 a1 a2").groupByKey().collect());
        check(
                "groupByKey values can be read twice",
                () -> placed(left().groupByKey()
                        .mapValues(values ->
                                all(unordered(values).text(), unordered(values).text()))));
        check(
                "groupByKey values as text",
                () -> pairs(1, "a3 a1").groupByKey().map(Tuple2::toString).collect());
        check(
                "groupByKey values are a collection",
                () -> pairs(1, "a3 a1")
                        .groupByKey()
                        .values()
                        .map(values -> values instanceof java.util.Collection)
                        .collect());
    }

    private static List<Integer> listOf(Integer number) {
        return add(new ArrayList<>(), number);
    }

    private static List<Integer> add(List<Integer> list, Integer number) {
        list.add(number);
        return list;
    }

    private static List<Integer> addAll(List<Integer> list, List<Integer> more) {
        list.addAll(more);
        return list;
    }
}
