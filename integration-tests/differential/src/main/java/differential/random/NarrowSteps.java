package differential.random;

import static differential.random.Values.number;
import static differential.random.Values.pair;

import differential.kinds.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Transformations of one RDD that need no shuffle. */
final class NarrowSteps {
    private NarrowSteps() {}

    static void add(Program program, Flow in) {
        switch (program.below(5)) {
            case 0, 1 -> byRecord(program, in);
            case 2 -> byPartition(program, program.ordered(in));
            case 3 -> byPosition(program, program.ordered(in));
            default -> select(program, in);
        }
    }

    private static void byRecord(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        Known known = in.known();
        Kind kind = program.anyKind();
        int n = 2 + program.below(9);
        switch (program.below(9)) {
            case 0 -> program.derive(in, "mapToPair(swap)", known, () -> rdd.mapToPair(Tuple2::swap));
            case 1 ->
                program.derive(
                        in, "mapValues(to " + kind + ")", known, () -> rdd.mapValues(value -> kind.of(number(value))));
            case 2 ->
                program.derive(
                        in,
                        "values().keyBy(to " + n + " " + kind + ")",
                        known,
                        () -> rdd.values().keyBy(value -> kind.of(number(value) % n)));
            case 3 ->
                program.derive(
                        in,
                        "keys().map(to " + kind + ").mapToPair(twice)",
                        known,
                        () -> rdd.keys().map(key -> kind.of(number(key))).mapToPair(key -> pair(key, key)));
            case 4 ->
                program.derive(
                        in,
                        "flatMapToPair(0 to 2 copies)",
                        known,
                        2 * in.maxRecords(),
                        () -> rdd.flatMapToPair(record ->
                                Collections.nCopies(number(record) % 3, record).iterator()));
            case 5 ->
                program.derive(
                        in,
                        "flatMapValues(itself and " + kind + ")",
                        known,
                        2 * in.maxRecords(),
                        () -> rdd.flatMapValues(
                                value -> Arrays.asList(value, kind.of(n)).iterator()));
            case 6 ->
                program.derive(
                        in,
                        "flatMap(key and value).keyBy(number % " + n + ")",
                        known,
                        2 * in.maxRecords(),
                        () -> rdd.flatMap(record ->
                                        Arrays.asList(record._1(), record._2()).iterator())
                                .keyBy(value -> number(value) % n));
            case 7 ->
                program.derive(
                        in,
                        "mapToDouble(number).mapToPair(twice)",
                        known,
                        () -> rdd.mapToDouble(record -> number(record) % n + 0.5)
                                .mapToPair(x -> pair(x, x)));
            default ->
                program.derive(
                        in,
                        "flatMapToDouble(two numbers).filter(> " + n + ").mapToPair(with null)",
                        known,
                        2 * in.maxRecords(),
                        () -> rdd.flatMapToDouble(
                                        record -> List.of(number(record._1()) + 0.5, number(record._2()) + 0.25)
                                                .iterator())
                                .filter(x -> x > n)
                                .mapToPair(x -> pair(x, null)));
        }
    }

    private static void byPartition(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        boolean preserves = program.flip();
        int n = program.below(4);
        switch (program.below(9)) {
            case 0, 1 ->
                program.derive(
                        in,
                        "mapPartitionsToPair(first " + n + ", " + preserves + ")",
                        Known.ORDER,
                        () -> rdd.mapPartitionsToPair(records -> first(n, records), preserves));
            case 2, 3 ->
                program.derive(
                        in,
                        "mapPartitionsWithIndex(index as value, " + preserves + ")",
                        Known.ORDER,
                        () -> rdd.mapPartitionsWithIndex(
                                        (index, records) -> Values.sorted(records).stream()
                                                .map(record -> pair(record._1(), index))
                                                .iterator(),
                                        preserves)
                                .mapPartitionsToPair(records -> records, true));
            case 4, 5 ->
                program.derive(
                        in,
                        "glom().mapToPair(size and number)",
                        Known.ORDER,
                        in.partitions(),
                        () -> rdd.glom().mapToPair(records -> pair(records.size() % Values.MODULUS, number(records))));
            case 6, 7 ->
                program.derive(
                        in,
                        "mapPartitionsToDouble(number).mapToPair(twice)",
                        Known.ORDER,
                        in.partitions(),
                        () -> rdd.mapPartitionsToDouble(records ->
                                        List.of(number(records) + 0.5).iterator())
                                .mapToPair(x -> pair(x, x)));
            default ->
                program.derive(
                        in,
                        "map(text).pipe(cat).keyBy(length)",
                        Known.ORDER,
                        () -> rdd.map(Values::text)
                                .pipe("cat")
                                .mapToPair(line -> pair(line.length() % Values.MODULUS, line)));
        }
    }

    private static void byPosition(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        switch (program.below(4)) {
            case 0 -> {
                program.expectJobs();
                program.derive(
                        in,
                        "zipWithIndex()",
                        Known.ORDER,
                        () -> rdd.zipWithIndex().mapToPair(NarrowSteps::numbered));
            }
            case 1 ->
                program.derive(
                        in,
                        "zipWithUniqueId()",
                        Known.ORDER,
                        () -> rdd.zipWithUniqueId().mapToPair(NarrowSteps::numbered));
            case 2 ->
                program.derive(
                        in,
                        "values().zip(its keys)",
                        Known.ORDER,
                        () -> rdd.values().zip(rdd.keys()));
            default -> {
                long seed = program.below(100);
                program.derive(
                        in,
                        "randomSplit(1 : 2, " + seed + ") and union",
                        in.isPartitioned() ? Known.PLACEMENT : Known.CONTENTS,
                        () -> {
                            JavaRDD<Tuple2<Object, Object>>[] splits =
                                    rdd.rdd().toJavaRDD().randomSplit(new double[] {1, 2}, seed);
                            return splits[0].union(splits[1]).mapPartitionsToPair(records -> records, true);
                        });
            }
        }
    }

    private static void select(Program program, Flow in) {
        JavaPairRDD<Object, Object> rdd = in.rdd();
        int n = 1 + program.below(4);
        switch (program.below(program.canCaptureRecords() ? 7 : 6)) {
            case 0, 1 ->
                program.derive(
                        in,
                        "filter(number % " + n + " > 0)",
                        in.known(),
                        () -> rdd.filter(record -> number(record) % n > 0));
            case 2 -> {
                double fraction = program.oneOf(1.0, 1.0, 1.0, 0.0, -1.0);
                program.derive(in, "sample(false, " + fraction + ")", in.known(), () -> rdd.sample(false, fraction));
            }
            case 3 -> {
                Object lower = program.likelyKey();
                Object upper = program.likelyKey();
                program.derive(
                        in,
                        "filterByRange(by text, " + Values.text(lower) + ", " + Values.text(upper) + ")",
                        in.known(),
                        () -> rdd.filterByRange(Values.ByText.ORDER, lower, upper));
            }
            case 6 -> sampleByKey(program, in, program.flip() && in.partitions() > 0);
            default -> {
                int count = program.partitionCount();
                // Once partitions have locations, those decide which are merged.
                Known known = program.mayHaveRunJobs() ? Known.CONTENTS : in.known();
                program.derive(in, "coalesce(" + count + ")", known, () -> rdd.coalesce(count));
            }
        }
    }

    /** Only fractions of 0 and 1 have one answer. Spark's exact sample needs 1, and a partition. */
    private static void sampleByKey(Program program, Flow in, boolean exact) {
        program.expectJobs();
        program.derive(in, exact ? "sampleByKeyExact(false, all)" : "sampleByKey(false, odd keys)", in.known(), () -> {
            Map<Object, Double> fractions = new HashMap<>();
            in.rdd().keys().collect().forEach(key -> fractions.put(key, exact ? 1.0 : number(key) % 2));
            return exact
                    ? in.rdd().sampleByKeyExact(false, fractions)
                    : in.rdd().sampleByKey(false, fractions);
        });
    }

    private static Tuple2<Object, Object> numbered(Tuple2<Tuple2<Object, Object>, Long> record) {
        return pair(record._1()._1(), Values.LONG_BASE + record._2());
    }

    private static <T> Iterator<T> first(int count, Iterator<T> records) {
        List<T> first = new ArrayList<>();
        while (first.size() < count && records.hasNext()) {
            first.add(records.next());
        }
        return first.iterator();
    }
}
