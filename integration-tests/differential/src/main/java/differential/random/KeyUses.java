package differential.random;

import differential.Canonical;
import differential.kinds.Description;
import differential.kinds.Trait;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Operations that depend on the records' own {@code equals}, {@code hashCode} and {@code compareTo}. */
final class KeyUses {
    private KeyUses() {}

    static void run(RouteProgram program, JavaRDD<Object> keys) {
        boolean sorts = program.records().areSortable() && (!program.isLarge() || program.flip());
        if (sorts) {
            sort(program, keys);
        }
        if (!sorts || !program.isLarge()) {
            match(program, keys);
        }
    }

    static void count(RouteProgram program, JavaRDD<Object> keys) {
        observe(program, keys, "reduceByKey(count, 2)", () -> ones(keys).reduceByKey(Integer::sum, 2));
    }

    private static void match(RouteProgram program, JavaRDD<Object> keys) {
        int n = 1 + program.below(3);
        // Made anew, so that they are other objects than the keys that they must match.
        JavaRDD<Object> some = program.records()
                .madeInTasks(program.context(), 2)
                .filter(key -> Description.of(key).hashCode() % 3 != 0);
        switch (program.below(9)) {
            case 0, 1 -> count(program, keys);
            case 2 -> observe(program, keys, "distinct(" + n + ")", () -> ones(keys.distinct(n)));
            case 3 ->
                observe(
                        program,
                        keys,
                        "groupByKey(" + n + ")",
                        () -> ones(keys).groupByKey(n).mapValues(group -> size(group)));
            case 4 ->
                observe(
                        program,
                        keys,
                        "leftOuterJoin(the counts of some, " + n + ")",
                        () -> ones(keys)
                                .leftOuterJoin(ones(some).reduceByKey(Integer::sum), n)
                                .mapValues(sides -> sides._2().orElse(0)));
            case 5 ->
                observe(
                        program,
                        keys,
                        "cogroup(some, " + n + ")",
                        () -> ones(keys)
                                .cogroup(ones(some), n)
                                .mapValues(groups -> size(groups._1()) * 1000 + size(groups._2())));
            case 6 -> observe(program, keys, "subtract(some, " + n + ")", () -> ones(keys.subtract(some, n)));
            case 7 ->
                program.record(
                        program.nameOf(keys) + ".intersection(some)", () -> Digest.ofRecords(keys.intersection(some)));
            default ->
                program.record(
                        program.nameOf(keys) + ".countByValue()",
                        () -> Digest.ofRecords(keys.countByValue().entrySet().stream()
                                .map(entry -> Values.pair(entry.getKey(), entry.getValue()))
                                .toList()));
        }
    }

    private static void sort(RouteProgram program, JavaRDD<Object> keys) {
        int n = 1 + program.below(3);
        boolean ascending = program.flip();
        String name = program.nameOf(keys);
        switch (program.below(program.records().anyIs(Trait.LOCAL_HASH) ? 3 : 4)) {
            case 0, 1 ->
                program.record(
                        name + ".sortByKey(" + ascending + ", " + n + ")",
                        () -> inOrder(ones(keys).sortByKey(ascending, n)));
            case 2 ->
                program.record(
                        name + (ascending ? ".takeOrdered(5)" : ".top(5)"),
                        () -> (ascending ? keys.takeOrdered(5) : keys.top(5))
                                .stream().map(Description::of).toList());
            default ->
                program.record(
                        name + ".repartitionAndSortWithinPartitions(" + n + ")",
                        () -> inOrder(ones(keys).repartitionAndSortWithinPartitions(new HashPartitioner(n))));
        }
    }

    /** Shows the partition of each key too, where that is defined. */
    private static void observe(
            RouteProgram program, JavaRDD<Object> keys, String call, Callable<JavaPairRDD<Object, Integer>> body) {
        boolean placed = !program.records().anyIs(Trait.LOCAL_HASH);
        program.record(
                program.nameOf(keys) + "." + call,
                () -> Digest.ofTexts(body.call()
                        .map(pair -> Description.of(pair._1()) + ": " + pair._2()
                                + (placed ? " in " + TaskContext.getPartitionId() : ""))));
    }

    private static Canonical inOrder(JavaPairRDD<Object, Integer> sorted) {
        List<String> keys = sorted.map(pair -> Description.of(pair._1())).collect();
        return Canonical.of(List.of(keys.size(), keys.hashCode(), keys.subList(0, Math.min(5, keys.size()))));
    }

    private static JavaPairRDD<Object, Integer> ones(JavaRDD<Object> keys) {
        return keys.mapToPair(key -> new Tuple2<>(key, 1));
    }

    private static int size(Iterable<Integer> ones) {
        int size = 0;
        for (int one : ones) {
            size += one;
        }
        return size;
    }
}
