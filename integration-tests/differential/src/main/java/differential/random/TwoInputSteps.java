package differential.random;

import static differential.random.Known.PLACEMENT;

import differential.TextPartitioner;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;

/** Transformations of two or more RDDs, which may be the same one. */
final class TwoInputSteps {
    private static final long MAX_RECORDS = 20_000;
    private static final int MAX_PARTITIONS = 40;

    private TwoInputSteps() {}

    static void add(Program program, Flow left, Flow right) {
        switch (program.below(9)) {
            case 0, 1 -> union(program, left, right);
            case 2, 3, 4 -> join(program, left, right, Target.random(program));
            case 5 -> cogroup(program, left, right, Target.random(program));
            case 6, 7 -> subtract(program, left, right, Target.random(program));
            default -> pairUp(program, left, right);
        }
    }

    @SuppressWarnings("unchecked") // Spark's varargs are generic.
    private static void union(Program program, Flow left, Flow right) {
        Known known = left.known().atMost(right.known());
        long size = left.maxRecords() + right.maxRecords();
        if (program.below(3) > 0) {
            program.derive(
                    left, "union(" + right + ")", known, size, () -> left.rdd().union(right.rdd()));
        } else {
            Flow third = program.anyFlow();
            program.derive(
                    left,
                    "union(" + right + ", " + third + ") by the context",
                    known.atMost(third.known()),
                    size + third.maxRecords(),
                    () -> program.context().union(left.rdd(), right.rdd(), third.rdd()));
        }
    }

    private static void join(Program program, Flow left, Flow other, Target to) {
        long product = left.maxRecords() * other.maxRecords();
        Flow right = product <= MAX_RECORDS
                ? other
                : program.derive(
                        other,
                        "reduceByKey(greater)",
                        PLACEMENT,
                        () -> other.rdd().reduceByKey(Values::greater));
        long size = (product <= MAX_RECORDS ? product : 0) + left.maxRecords() + right.maxRecords();
        JavaPairRDD<Object, Object> a = left.rdd();
        JavaPairRDD<Object, Object> b = right.rdd();
        String arguments = "(" + right + ", " + to + ")";
        switch (program.below(5)) {
            case 0 ->
                program.derive(
                        left,
                        "leftOuterJoin" + arguments,
                        PLACEMENT,
                        size,
                        () -> loosen(to.call(
                                () -> a.leftOuterJoin(present(b)),
                                n -> a.leftOuterJoin(present(b), n),
                                p -> a.leftOuterJoin(present(b), p))));
            case 1 ->
                program.derive(
                        left,
                        "rightOuterJoin" + arguments,
                        PLACEMENT,
                        size,
                        () -> loosen(to.call(
                                () -> present(a).rightOuterJoin(b),
                                n -> present(a).rightOuterJoin(b, n),
                                p -> present(a).rightOuterJoin(b, p))));
            case 2 ->
                program.derive(
                        left,
                        "fullOuterJoin" + arguments,
                        PLACEMENT,
                        size,
                        () -> loosen(to.call(
                                () -> present(a).fullOuterJoin(present(b)),
                                n -> present(a).fullOuterJoin(present(b), n),
                                p -> present(a).fullOuterJoin(present(b), p))));
            default ->
                program.derive(
                        left,
                        "join" + arguments,
                        PLACEMENT,
                        size,
                        () -> loosen(to.call(() -> a.join(b), n -> a.join(b, n), p -> a.join(b, p))));
        }
    }

    private static void cogroup(Program program, Flow left, Flow right, Target to) {
        Flow third = program.anyFlow();
        JavaPairRDD<Object, Object> a = left.rdd();
        JavaPairRDD<Object, Object> b = right.rdd();
        JavaPairRDD<Object, Object> c = third.rdd();
        long size = left.maxRecords() + right.maxRecords() + third.maxRecords();
        switch (program.below(3)) {
            case 0 ->
                program.derive(
                        left,
                        "cogroup(" + right + ", " + to + ")",
                        PLACEMENT,
                        size,
                        () -> to.call(() -> a.cogroup(b), n -> a.cogroup(b, n), p -> a.cogroup(b, p))
                                .mapValues(groups -> Values.groups(groups)));
            case 1 ->
                program.derive(
                        left,
                        "cogroup(" + right + ", " + third + ", " + to + ")",
                        PLACEMENT,
                        size,
                        () -> to.call(() -> a.groupWith(b, c), n -> a.cogroup(b, c, n), p -> a.cogroup(b, c, p))
                                .mapValues(groups -> Values.groups(groups)));
            default ->
                program.derive(
                        left,
                        "cogroup(" + right + ", " + third + ", " + left + ", " + to + ")",
                        PLACEMENT,
                        size,
                        () -> to.call(() -> a.cogroup(b, c, a), n -> a.cogroup(b, c, a, n), p -> a.cogroup(b, c, a, p))
                                .mapValues(groups -> Values.groups(groups)));
        }
    }

    private static void subtract(Program program, Flow left, Flow right, Target to) {
        JavaPairRDD<Object, Object> a = left.rdd();
        JavaPairRDD<Object, Object> b = right.rdd();
        switch (program.below(6)) {
            case 0 -> program.derive(left, "intersection(" + right + ")", PLACEMENT, () -> a.intersection(b));
            case 1 ->
                program.derive(
                        left,
                        "keys().intersection(keys of " + right + ").keyBy(itself)",
                        PLACEMENT,
                        () -> a.keys().intersection(b.keys()).keyBy(key -> key));
            case 2 ->
                program.derive(
                        left,
                        "subtract(" + right + ", " + to + ")",
                        PLACEMENT,
                        () -> to.call(() -> a.subtract(b), n -> a.subtract(b, n), p -> a.subtract(b, p)));
            case 3 ->
                program.derive(
                        left,
                        "keys().subtract(keys of " + right + ", " + to + ").keyBy(itself)",
                        PLACEMENT,
                        () -> to.call(
                                        () -> a.keys().subtract(b.keys()),
                                        n -> a.keys().subtract(b.keys(), n),
                                        p -> a.keys().subtract(b.keys(), p))
                                .keyBy(key -> key));
            default ->
                program.derive(
                        left,
                        "subtractByKey(" + right + ", " + to + ")",
                        PLACEMENT,
                        () -> to.call(
                                () -> a.subtractByKey(b), n -> a.subtractByKey(b, n), p -> a.subtractByKey(b, p)));
        }
    }

    private static void pairUp(Program program, Flow left, Flow right) {
        long product = left.maxRecords() * right.maxRecords();
        if (program.below(3) > 0
                && product <= MAX_RECORDS
                && left.partitions() * right.partitions() <= MAX_PARTITIONS) {
            program.derive(
                    left,
                    "keys().cartesian(values of " + right + ")",
                    left.known().atMost(right.known()),
                    product,
                    () -> left.rdd().keys().cartesian(right.rdd().values()));
            return;
        }
        Flow first = program.placed(left);
        Flow second = first.partitions() == 0
                ? first
                : program.derive(
                        right,
                        "partitionBy(" + first.partitions() + " by text)",
                        PLACEMENT,
                        () -> right.rdd().partitionBy(new TextPartitioner(first.partitions())));
        program.derive(
                first,
                "zipPartitions(" + second + ", sort both)",
                Known.ORDER,
                first.partitions(),
                () -> first.rdd()
                        .zipPartitions(
                                second.rdd(),
                                (a, b) -> List.of(Values.pair(
                                                Values.number(Values.sorted(a)), Values.number(Values.sorted(b))))
                                        .iterator())
                        .mapToPair(record -> record));
    }

    /** Spark's outer joins fail on a null that they must wrap. */
    private static JavaPairRDD<Object, Object> present(JavaPairRDD<Object, Object> rdd) {
        return rdd.mapValues(value -> value == null ? "was null" : value);
    }

    /** A cast would not do: Spark remembers that the values are tuples, and fails when a union adds others. */
    private static JavaPairRDD<Object, Object> loosen(JavaPairRDD<Object, ?> rdd) {
        return rdd.mapValues(value -> value);
    }
}
