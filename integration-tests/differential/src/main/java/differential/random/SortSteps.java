package differential.random;

import static differential.random.Values.number;

import differential.Layout;
import differential.kinds.Kind;
import differential.kinds.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** Sorts. The order of equal keys is open, so each step shows the order of the keys alone. */
final class SortSteps {
    /** Up to this many records for each range, divided by the input's partitions, the sample is the whole input. */
    private static final int SAMPLED_PER_RANGE = 40;

    private SortSteps() {}

    static void add(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        boolean ascending = program.flip();
        int count = 1 + program.below(5);
        Kind kind = Stream.generate(program::anyKind)
                .filter(any -> any.is(Trait.SORTABLE))
                .findFirst()
                .orElseThrow();
        Function<Tuple2<Object, Object>, Object> sortKey = record -> kind.of(number(record));
        String arguments = ascending + ", " + count + ")";
        switch (program.below(4)) {
            case 0 ->
                sort(
                        program,
                        in,
                        "sortByKey(by text, " + arguments,
                        count,
                        () -> rdd.sortByKey(Values.ByText.ORDER, ascending, count));
            // The last map drops the partitioner, which could not place keys of other kinds.
            case 1 ->
                sort(
                        program,
                        in,
                        "keyBy(to " + kind + ").sortByKey(" + arguments,
                        count,
                        () -> rdd.keyBy(sortKey)
                                .sortByKey(ascending, count)
                                .mapToPair(record ->
                                        Values.pair(record._1(), record._2()._2())));
            case 2 ->
                sort(
                        program,
                        in,
                        "sortBy(to " + kind + ", " + arguments,
                        count,
                        () -> rdd.map(record -> record)
                                .sortBy(sortKey, ascending, count)
                                .mapToPair(record -> Values.pair(sortKey.call(record), record._1())));
            default -> {
                Partitioner partitioner = program.partitioner();
                Flow sorted = program.derive(
                        in,
                        "repartitionAndSortWithinPartitions(" + Target.describe(partitioner) + ", by text)",
                        Known.PLACEMENT,
                        () -> rdd.repartitionAndSortWithinPartitions(partitioner, Values.ByText.ORDER));
                program.observe(
                        sorted + ".keys()", () -> Layout.exact(sorted.rdd().keys()));
            }
        }
    }

    private static void sort(
            Program program, Flow in, String call, int ranges, Callable<JavaPairRDD<Object, Object>> sort) {
        program.expectJobs();
        if (ranges == 1 || in.maxRecords() * in.partitions() <= (long) SAMPLED_PER_RANGE * ranges) {
            Flow sorted = program.derive(in, call, Known.PLACEMENT, sort);
            program.observe(sorted + ".keys()", () -> Layout.exact(sorted.rdd().keys()));
        } else {
            // The sample decides the bounds, and with few distinct keys even the number of partitions.
            List<Object> keys = new ArrayList<>();
            Flow merged = program.derive(in, call + ".repartition(2)", Known.CONTENTS, () -> {
                JavaPairRDD<Object, Object> sorted = sort.call();
                keys.addAll(sorted.keys().collect());
                return sorted.repartition(2);
            });
            program.observe("the keys before " + merged + " was dealt", () -> keys);
        }
    }
}
