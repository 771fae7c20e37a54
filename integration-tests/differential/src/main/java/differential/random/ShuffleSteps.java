package differential.random;

import static differential.random.Known.PLACEMENT;
import static differential.random.Values.number;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Transformations that shuffle one RDD, unless it is partitioned as they need. */
final class ShuffleSteps {
    private ShuffleSteps() {}

    static void add(Program program, Flow in) {
        if (program.below(3) == 0) {
            move(program, in);
        } else {
            combine(program, in, Target.random(program));
        }
    }

    private static void move(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        int count = program.partitionCount();
        Partitioner partitioner = program.partitioner();
        switch (program.below(7)) {
            case 0 -> program.derive(in, "repartition(" + count + ")", Known.CONTENTS, () -> rdd.repartition(count));
            case 1 ->
                program.derive(in, "coalesce(" + count + ", true)", Known.CONTENTS, () -> rdd.coalesce(count, true));
            case 2 -> program.derive(in, "distinct()", PLACEMENT, rdd::distinct);
            case 3 -> program.derive(in, "distinct(" + count + ")", PLACEMENT, () -> rdd.distinct(count));
            case 4 ->
                program.derive(
                        in,
                        "keys().distinct().keyBy(itself)",
                        PLACEMENT,
                        () -> rdd.keys().distinct().keyBy(key -> key));
            default ->
                program.derive(
                        in,
                        "partitionBy(" + Target.describe(partitioner) + ")",
                        PLACEMENT,
                        () -> rdd.partitionBy(partitioner));
        }
    }

    private static void combine(Program program, Flow in, Target to) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        boolean sums = program.flip();
        Function2<Object, Object, Object> merge = sums ? Values::sum : Values::greater;
        Function<Object, List<Object>> listOf = value -> Values.add(new ArrayList<>(), value);
        // A zero that is not neutral shows in how many partitions a key was, unless a table spills.
        Object zero = in.known() == Known.CONTENTS || program.setup().spills() ? 0 : program.below(2);
        List<Object> noValues = new ArrayList<>();
        switch (program.below(9)) {
            case 0, 1 ->
                program.derive(
                        in,
                        "reduceByKey(" + (sums ? "sum, " : "greater, ") + to + ")",
                        PLACEMENT,
                        () -> to.call(
                                () -> rdd.reduceByKey(merge),
                                n -> rdd.reduceByKey(merge, n),
                                p -> rdd.reduceByKey(p, merge)));
            case 2 ->
                program.derive(
                        in,
                        "foldByKey(" + zero + ", sum, " + to + ")",
                        PLACEMENT,
                        () -> to.call(
                                () -> rdd.foldByKey(zero, Values::sum),
                                n -> rdd.foldByKey(zero, n, Values::sum),
                                p -> rdd.foldByKey(zero, p, Values::sum)));
            case 3 ->
                program.derive(
                        in,
                        "aggregateByKey(to lists, " + to + ")",
                        PLACEMENT,
                        () -> to.call(
                                        () -> rdd.aggregateByKey(noValues, Values::add, Values::addAll),
                                        n -> rdd.aggregateByKey(noValues, n, Values::add, Values::addAll),
                                        p -> rdd.aggregateByKey(noValues, p, Values::add, Values::addAll))
                                .mapValues(values -> Values.group(values)));
            case 4 ->
                program.derive(
                        in,
                        "combineByKey(to lists, " + to + ", map side " + sums + ")",
                        PLACEMENT,
                        () -> to.call(
                                        () -> rdd.combineByKey(listOf, Values::add, Values::addAll),
                                        n -> rdd.combineByKey(listOf, Values::add, Values::addAll, n),
                                        p -> rdd.combineByKey(listOf, Values::add, Values::addAll, p, sums, null))
                                .mapValues(values -> Values.group(values)));
            case 5 -> {
                Function<Tuple2<Object, Object>, Object> key = record -> number(record._2()) % 5;
                program.derive(
                        in,
                        "groupBy(value % 5, " + to + ")",
                        PLACEMENT,
                        () -> to.call(
                                        () -> rdd.groupBy(key),
                                        n -> rdd.groupBy(key, n),
                                        p -> rdd.groupBy(key, p.numPartitions()))
                                .mapValues(values -> Values.group(values)));
            }
            case 6 ->
                program.derive(
                        in,
                        "countApproxDistinctByKey(0.2, " + to + ").mapValues(> 0)",
                        PLACEMENT,
                        () -> to.call(
                                        () -> rdd.countApproxDistinctByKey(0.2),
                                        n -> rdd.countApproxDistinctByKey(0.2, n),
                                        p -> rdd.countApproxDistinctByKey(0.2, p))
                                .mapValues(count -> count > 0));
            default -> {
                StorageLevel level = program.flip() ? StorageLevel.NONE() : program.anyLevel();
                program.derive(
                        in,
                        "groupByKey(" + to + ").persist(" + level + ")",
                        PLACEMENT,
                        () -> to.call(rdd::groupByKey, rdd::groupByKey, rdd::groupByKey)
                                .persist(level)
                                .mapValues(values -> Values.group(values)));
            }
        }
    }
}
