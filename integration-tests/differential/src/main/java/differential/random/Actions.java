package differential.random;

import static differential.random.Values.number;

import differential.Canonical;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.StatCounter;

/** Runs one action, and logs as much of its result as is defined. */
final class Actions {
    private Actions() {}

    static void run(Program program, Flow in) {
        switch (program.below(in.known() == Known.ORDER ? 5 : 4)) {
            case 0 -> fetch(program, in);
            case 1 -> fold(program, in);
            case 2 -> byKey(program, in);
            case 3 -> other(program, in);
            default -> byPosition(program, in);
        }
    }

    private static void fetch(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        int n = program.below(6);
        switch (program.below(8)) {
            case 0 -> program.observe(in + ".count()", rdd::count);
            case 1 -> program.observe(in + ".isEmpty()", rdd::isEmpty);
            case 2 -> program.observe(in + ".toLocalIterator()", () -> inKnownOrder(in, rdd.toLocalIterator()));
            case 3 ->
                program.observe(
                        in + ".collectAsync()",
                        () -> inKnownOrder(in, rdd.collectAsync().get()));
            case 4 ->
                program.observe(
                        in + ".values().top(" + n + ", by text)",
                        () -> rdd.values().top(n, Values.ByText.ORDER));
            case 5 ->
                program.observe(
                        in + ".map(text).takeOrdered(" + n + ")",
                        () -> rdd.map(Values::text).takeOrdered(n));
            case 6 ->
                program.observe(
                        in + ".takeSample(false, " + n + ").size()",
                        () -> rdd.takeSample(false, n).size());
            default ->
                program.observe(
                        in + ".take(" + n + ").size()", () -> rdd.take(n).size());
        }
    }

    private static void byPosition(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        int n = program.below(12);
        switch (program.below(4)) {
            case 0 -> program.observe(in + ".first()", rdd::first);
            case 1 -> program.observe(in + ".take(" + n + ")", () -> rdd.take(n));
            case 2 ->
                program.observe(
                        in + ".takeAsync(" + n + ")", () -> rdd.takeAsync(n).get());
            default ->
                program.observe(
                        in + ".collectPartitions(" + n / 3 + ", 0)",
                        () -> rdd.collectPartitions(n < 3 ? new int[] {0} : new int[] {n / 3, 0}));
        }
    }

    private static void fold(Program program, Flow in) {
        JavaRDD<Object> values = in.rdd().values();
        int depth = 1 + program.below(3);
        List<Object> noValues = new ArrayList<>();
        switch (program.below(6)) {
            case 0 -> program.observe(in + ".values().reduce(greater)", () -> values.reduce(Values::greater));
            case 1 -> program.observe(in + ".values().fold(1, sum)", () -> values.fold(1, Values::sum));
            case 2 ->
                program.observe(
                        in + ".values().aggregate(to a list)",
                        () -> Canonical.unordered(values.aggregate(noValues, Values::add, Values::addAll)));
            case 3 ->
                program.observe(
                        in + ".values().treeReduce(sum, " + depth + ")", () -> values.treeReduce(Values::sum, depth));
            case 4 ->
                program.observe(
                        in + ".values().treeAggregate(to a list, " + depth + ")",
                        () -> Canonical.unordered(values.treeAggregate(noValues, Values::add, Values::addAll, depth)));
            default -> program.observe(in + ".values().min(by text)", () -> values.min(Values.ByText.ORDER));
        }
    }

    private static void byKey(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        Object key = program.likelyKey();
        switch (program.below(5)) {
            case 0 -> program.observe(in + ".countByKey()", rdd::countByKey);
            case 1 -> program.observe(in + ".countByValue()", rdd::countByValue);
            // Spark's reduceByKeyLocally loses null values.
            case 2 ->
                program.observe(
                        in + ".mapValues(number).reduceByKeyLocally(sum)",
                        () -> withPartitions(in)
                                .mapValues(value -> number(value))
                                .reduceByKeyLocally(Integer::sum));
            case 3 ->
                program.observe(
                        in + ".lookup(" + Values.text(key) + ")",
                        () -> inKnownOrder(in, withPartitions(in).lookup(key)));
            // Spark's collectAsMap fails on some RDDs, unless a mapToPair comes before it.
            default ->
                program.observe(in + ".collectAsMap()", () -> {
                    Map<Object, Object> map = rdd.mapToPair(record -> record).collectAsMap();
                    return in.known() == Known.ORDER ? map : map.keySet();
                });
        }
    }

    private static void other(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        int n = 1 + program.below(5);
        switch (program.below(6)) {
            case 0 ->
                program.observe(in + ".mapToDouble(number).stats()", () -> {
                    StatCounter stats =
                            withPartitions(in).mapToDouble(Values::number).stats();
                    return List.of(
                            stats.count(), stats.min(), stats.max(), Math.round(stats.sum()), (float) stats.stdev());
                });
            case 1 ->
                program.observe(
                        in + ".mapToDouble(number).histogram(" + n + ")",
                        () -> rdd.mapToDouble(Values::number).histogram(n));
            case 2 ->
                program.observe(in + ".foreach(add to an accumulator)", () -> {
                    LongAccumulator sum = program.context().sc().longAccumulator();
                    rdd.foreach(record -> sum.add(number(record)));
                    return List.of(sum.count(), sum.value());
                });
            case 3 ->
                program.observe(in + ".filter(in a broadcast).count()", () -> {
                    Broadcast<Set<Integer>> wanted = program.context().broadcast(Set.of(0, n));
                    return rdd.filter(record -> wanted.value().contains(number(record) % 6))
                            .count();
                });
            case 4 ->
                program.observe(
                        in + ".mapValues(throw if number % 9 is " + n + ").groupByKey(2).count()",
                        () -> rdd.mapValues(value -> 1 / (number(value) % 9 - n))
                                .groupByKey(2)
                                .count());
            default -> {
                Flow first = program.placed(in);
                Flow second = program.placed(program.anyFlow());
                program.observe(
                        first + ".zip(" + second + ").count()",
                        () -> first.rdd().zip(second.rdd()).count());
            }
        }
    }

    /** For the actions that Spark refuses on an RDD without partitions. */
    private static JavaPairRDD<Object, Object> withPartitions(Flow in) {
        return in.partitions() == 0 ? in.rdd().repartition(1) : in.rdd();
    }

    private static Canonical inKnownOrder(Flow in, Object records) {
        return in.known() == Known.ORDER ? Canonical.of(records) : Canonical.unordered(records);
    }
}
