package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.shape;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Transformations of one record or one partition at a time, and what they do to a partitioner. */
final class MappingCases extends Cases {
    private static final class Unserialisable {}

    MappingCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("map", () -> exact(numbers(5, 2).map(n -> n % 2 == 0 ? null : "n" + n)));
        check("map throws", () -> numbers(5, 2).map(n -> fail()).collect());
        check(
                "map throws a checked exception",
                () -> numbers(1, 1)
                        .map(n -> {
                            throw new IOException("as planned");
                        })
                        .collect());
        check("map is lazy", () -> shape(numbers(5, 2).map(n -> fail())));
        attempt("map unserialisable, at the call", () -> capturing(new Object()));
        check("map unserialisable", () -> capturing(new Object()).collect());
        check(
                "map to an unserialisable result",
                () -> numbers(1, 1).map(n -> new Unserialisable()).collect().size());
        check("map uses an RDD", () -> {
            JavaRDD<Integer> inner = numbers(2, 1);
            return numbers(2, 1).map(n -> inner.count()).collect();
        });
        check("map copies its closure for each task", () -> {
            int[] calls = {0};
            return all(numbers(4, 2).map(n -> ++calls[0]).collect(), calls[0]);
        });
        check("mapToPair", () -> exact(numbers(3, 2).mapToPair(n -> new Tuple2<>(n, null))));
        check(
                "mapToPair null pair",
                () -> numbers(1, 1).<Integer, Integer>mapToPair(n -> null).collect());
        check(
                "mapToPair null pair shuffled",
                () -> numbers(1, 1)
                        .<Integer, Integer>mapToPair(n -> null)
                        .groupByKey()
                        .collect());
        check("mapToDouble", () -> exact(numbers(3, 2).mapToDouble(n -> n / 2.0)));
        check(
                "flatMap",
                () -> exact(
                        numbers(4, 2).flatMap(n -> Collections.nCopies(n - 1, n).iterator())));
        check("flatMap null iterator", () -> numbers(1, 1).flatMap(n -> null).collect());
        check(
                "flatMapToPair",
                () -> exact(numbers(2, 2)
                        .flatMapToPair(n ->
                                Collections.nCopies(n, new Tuple2<>(n, "x")).iterator())));
        check(
                "flatMapToDouble",
                () -> exact(numbers(2, 2)
                        .flatMapToDouble(n -> List.of(n + 0.5, -0.0).iterator())));
        check(
                "flatMapToDouble null",
                () -> numbers(1, 1)
                        .flatMapToDouble(n -> Arrays.asList(1.0, null).iterator())
                        .collect());
        check("filter", () -> exact(numbers(6, 3).filter(n -> n > 3)));
        check("filter answers null", () -> numbers(2, 1).filter(n -> null).collect());
        check("keyBy", () -> exact(numbers(3, 2).keyBy(n -> n % 2)));
        check("glom", () -> exact(numbers(2, 3).glom()));
        check("glom without partitions", () -> exact(none().glom()));
        check(
                "glom gives lists that hash as lists",
                () -> numbers(3, 1)
                        .glom()
                        .map(list -> list.hashCode() == List.of(1, 2, 3).hashCode())
                        .collect());

        check(
                "mapPartitions",
                () -> exact(numbers(2, 3)
                        .mapPartitions(records -> List.of(records.hasNext()).iterator())));
        check(
                "mapPartitions null iterator",
                () -> numbers(1, 1).mapPartitions(records -> null).collect());
        check(
                "mapPartitions reads past the end",
                () -> blank().mapPartitions(records -> List.of(records.next()).iterator())
                        .collect());
        check(
                "mapPartitionsWithIndex",
                () -> exact(numbers(2, 3)
                        .mapPartitionsWithIndex(
                                (index, records) -> List.of(index).iterator(), false)));
        check(
                "mapPartitionsWithIndex under a union",
                () -> exact(numbers(1, 1)
                        .union(numbers(2, 2)
                                .mapPartitionsWithIndex(
                                        (index, records) -> List.of(index).iterator(), false))));
        check(
                "mapPartitionsWithIndex under coalesce",
                () -> exact(numbers(4, 4)
                        .mapPartitionsWithIndex(
                                (index, records) -> List.of(index).iterator(), false)
                        .coalesce(2)));
        check("mapPartitionsToPair", () -> exact(hashed().mapPartitionsToPair(records -> records)));
        check(
                "mapPartitionsToDouble",
                () -> exact(numbers(2, 2)
                        .mapPartitionsToDouble(records -> List.of(0.5).iterator())));
        for (boolean preserves : new boolean[] {false, true}) {
            check(
                    "mapPartitions preserves " + preserves,
                    () -> exact(hashed().mapPartitions(records -> records, preserves)));
            check(
                    "mapPartitionsToPair preserves " + preserves,
                    () -> exact(hashed().mapPartitionsToPair(records -> records, preserves)));
            check(
                    "mapPartitionsToDouble preserves " + preserves,
                    () -> exact(hashed().mapPartitionsToDouble(
                                    records -> List.of(0.5).iterator(), preserves)));
            check(
                    "mapPartitionsWithIndex preserves " + preserves,
                    () -> shape(hashed().mapPartitionsWithIndex((index, records) -> records, preserves)));
        }
        check("partitioner after map", () -> shape(hashed().map(pair -> pair)));
        check("partitioner after glom", () -> shape(hashed().glom()));
        check("partitioner after keyBy", () -> shape(hashed().keyBy(Tuple2::_1)));

        check(
                "name",
                () -> all(
                        numbers(1, 1).name(),
                        numbers(1, 1).setName("n").name(),
                        left().setName("p").name(),
                        doubles(1).setName("d").srdd().name(),
                        numbers(1, 1).setName("n").map(n -> n).name()));
        check("id grows", () -> blank().id() < numbers(1, 1).id());
        check("context of an RDD", () -> numbers(1, 1).context().equals(sc().sc()));
        check(
                "partitions",
                () -> numbers(1, 3).partitions().stream().map(Partition::index).toList());
        check("toString shows name and id", () -> {
            JavaRDD<Integer> rdd = numbers(1, 1).setName("mine");
            return rdd.toString().startsWith("mine ")
                    && rdd.toString().contains("[" + rdd.id() + "] at parallelize at Cases.java:");
        });
        check("toDebugString shows the stages", () -> {
            String text = left().setName("mine").reduceByKey(Integer::sum, 2).toDebugString();
            return all(
                    text.startsWith("(2) "),
                    text.contains("+-(3) mine "),
                    text.contains("at reduceByKey at MappingCases.java:"));
        });
        check("iterator", () -> {
            JavaRDD<Integer> source = numbers(4, 2).map(n -> n * 10);
            Partition second = source.partitions().get(1);
            return numbers(1, 1)
                    .flatMap(n -> source.iterator(second, TaskContext.get()))
                    .collect();
        });
    }

    private JavaPairRDD<String, Integer> hashed() {
        return pairs(1, "a1 b2 a3").partitionBy(new HashPartitioner(2));
    }

    private JavaRDD<String> capturing(Object captured) {
        return numbers(1, 1).map(n -> n + " " + captured);
    }
}
