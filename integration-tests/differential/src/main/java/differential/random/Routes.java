package differential.random;

import differential.kinds.Trait;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** The ways that records travel as values. Each gives back the records that it took, in any order. */
final class Routes {
    private Routes() {}

    static void add(RouteProgram program, JavaRDD<Object> in) {
        switch (program.below(10)) {
            case 0, 1, 2, 3 -> shuffle(program, in);
            case 4, 5 -> persist(program, in);
            case 6, 7 -> throughTheDriver(program, in);
            case 8 -> throughFiles(program, in);
            default -> narrow(program, in);
        }
    }

    private static void shuffle(RouteProgram program, JavaRDD<Object> in) {
        int n = 1 + program.below(3);
        int keys = program.oneOf(1, 7, 1000, Integer.MAX_VALUE);
        JavaPairRDD<Long, Object> unique = in.zipWithUniqueId().mapToPair(Tuple2::swap);
        JavaPairRDD<Long, Object> grouped = unique.mapToPair(record -> new Tuple2<>(record._1() % keys, record._2()));
        JavaPairRDD<Long, Integer> ids = unique.mapValues(record -> 0);
        String byId = "keyBy(id).";
        String byGroup = "keyBy(id % " + keys + ").";
        List<Object> noValues = new ArrayList<>();
        switch (program.below(9)) {
            case 0 -> program.derive("repartition(" + n + ")", () -> in.repartition(n));
            case 1 ->
                program.derive(
                        byGroup + "partitionBy(" + n + ")",
                        () -> grouped.partitionBy(new HashPartitioner(n)).values());
            case 2 ->
                program.derive(
                        byGroup + "groupByKey(" + n + ")",
                        () -> grouped.groupByKey(n).values().flatMap(group -> group.iterator()));
            case 3 ->
                program.derive(
                        byGroup + "aggregateByKey(to lists, " + n + ")",
                        () -> grouped.aggregateByKey(noValues, n, Values::add, Values::addAll)
                                .values()
                                .flatMap(list -> list.iterator()));
            case 4 ->
                program.derive(
                        byId + "flatMap(some twice).reduceByKey(either, " + n + ")",
                        () -> unique.flatMapToPair(record -> Collections.nCopies(record._1() % 9 == 0 ? 2 : 1, record)
                                        .iterator())
                                .reduceByKey((a, b) -> b, n)
                                .values());
            case 5 ->
                program.derive(
                        byGroup + "sortByKey(false, " + n + ")",
                        () -> grouped.sortByKey(false, n).values());
            case 6 ->
                program.derive(
                        byId + "join(ids, " + n + ")",
                        () -> unique.join(ids, n).map(joined -> joined._2()._1()));
            case 7 ->
                program.derive(
                        byGroup + "cogroup(ids, " + n + ")",
                        () -> ids.cogroup(grouped, n)
                                .flatMap(groups -> groups._2()._2().iterator()));
            default ->
                program.derive(
                        byId + "subtractByKey(other ids, " + n + ")",
                        () -> unique.subtractByKey(ids.mapToPair(id -> new Tuple2<>(-1 - id._1(), 0)), n)
                                .values());
        }
    }

    /** The count fills the cache, so that what is looked at comes from it. */
    private static void persist(RouteProgram program, JavaRDD<Object> in) {
        JavaRDD<Object> copy = in.map(record -> record);
        if (program.below(10) == 0 && !program.dependsOnMemory(StorageLevel.MEMORY_AND_DISK())) {
            program.derive("localCheckpoint()", () -> {
                copy.rdd().localCheckpoint();
                return counted(copy).map(record -> record);
            });
            return;
        }
        StorageLevel drawn = program.anyLevel();
        StorageLevel level = program.dependsOnMemory(drawn) ? StorageLevel.DISK_ONLY() : drawn;
        program.derive("persist(" + level + ")", () -> counted(copy.persist(level)));
    }

    private static void throughTheDriver(RouteProgram program, JavaRDD<Object> in) {
        JavaSparkContext context = program.context();
        List<Object> fetched = new ArrayList<>();
        List<Object> noValues = new ArrayList<>();
        switch (program.below(6)) {
            case 0 ->
                fetch(
                        program,
                        in,
                        "take(all)",
                        fetched,
                        () -> in.take(program.records().count()));
            case 1 -> fetch(program, in, "toLocalIterator()", fetched, () -> in::toLocalIterator);
            case 2 ->
                fetch(
                        program,
                        in,
                        "treeAggregate(to a list)",
                        fetched,
                        () -> in.treeAggregate(noValues, Values::add, Values::addAll));
            default -> fetch(program, in, "collect()", fetched, in::collect);
        }
        JavaRDD<Integer> one = context.parallelize(Arrays.asList(0), 1);
        switch (program.below(program.records().anyIs(Trait.KRYO_ONLY) ? 3 : 4)) {
            case 0 -> program.derive("fetched.parallelize(2)", () -> context.parallelize(fetched, 2));
            case 1 ->
                program.derive("fetched.broadcast(a list)", () -> {
                    Broadcast<List<Object>> list = context.broadcast(fetched);
                    return one.flatMap(zero -> list.value().iterator());
                });
            case 2 ->
                program.derive("fetched.broadcast(an array)", () -> {
                    Broadcast<Object[]> array = context.broadcast(fetched.toArray());
                    return one.flatMap(zero -> Arrays.asList(array.value()).iterator());
                });
            default -> program.derive("fetched.capture()", () -> one.flatMap(zero -> fetched.iterator()));
        }
    }

    private static void fetch(
            RouteProgram program, JavaRDD<Object> in, String call, List<Object> to, Callable<Iterable<Object>> action) {
        program.record(program.nameOf(in) + "." + call, () -> {
            action.call().forEach(to::add);
            return Digest.ofRecords(to);
        });
    }

    private static void throughFiles(RouteProgram program, JavaRDD<Object> in) {
        if (program.flip() || program.records().anyIs(Trait.KRYO_ONLY)) {
            program.derive("checkpoint()", () -> {
                JavaRDD<Object> copy = in.map(record -> record);
                copy.checkpoint();
                return counted(copy);
            });
        } else {
            String path = program.newPath();
            program.derive("saveAsObjectFile().objectFile()", () -> {
                in.saveAsObjectFile(path);
                return program.context().objectFile(path, 2);
            });
        }
    }

    private static void narrow(RouteProgram program, JavaRDD<Object> in) {
        JavaRDD<Integer> sides = program.context().parallelize(Arrays.asList(0, 1), 1);
        switch (program.below(4)) {
            case 0 -> program.derive("glom()", () -> in.glom().flatMap(list -> list.iterator()));
            case 1 ->
                program.derive(
                        "on the right of cartesian()",
                        () -> sides.cartesian(in).filter(pair -> pair._1() == 1).values());
            case 2 ->
                program.derive(
                        "zip(itself).coalesce(1)", () -> in.zip(in).values().coalesce(1));
            default -> {
                Object zero = program.records().at(0);
                program.record(
                        "foldByKey(the first record as zero)",
                        () -> Digest.ofRecords(sides.mapToPair(side -> Values.pair(side, side))
                                .foldByKey(zero, (a, b) -> a)
                                .values()));
            }
        }
    }

    private static JavaRDD<Object> counted(JavaRDD<Object> rdd) {
        rdd.count();
        return rdd;
    }
}
