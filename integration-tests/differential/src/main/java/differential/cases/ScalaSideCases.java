package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.placed;

import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/** What Java programs reach through {@code rdd.rdd()} and {@code sc.sc()}. */
final class ScalaSideCases extends Cases {

    ScalaSideCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("rdd() is the same RDD", () -> {
            JavaRDD<Integer> numbers = numbers(3, 2);
            RDD<Integer> rdd = numbers.rdd();
            rdd.setName("shared");
            rdd.cache();
            return all(
                    rdd.id() == numbers.id(),
                    rdd.equals(JavaRDD.toRDD(numbers)),
                    numbers.name(),
                    rdd.name(),
                    numbers.getStorageLevel(),
                    rdd.toString().equals(numbers.toString()),
                    rdd.toDebugString().isEmpty());
        });
        check(
                "rdd().toJavaRDD",
                () -> all(
                        exact(numbers(3, 2).rdd().toJavaRDD()),
                        placed(left().groupByKey(2).rdd().toJavaRDD())));
        check(
                "rdd() partitions",
                () -> all(
                        numbers(3, 2).rdd().partitions().length,
                        numbers(3, 2).rdd().partitions()[1].index(),
                        numbers(3, 2).rdd().getNumPartitions()));
        check(
                "rdd() partitioner",
                () -> all(
                        left().rdd().partitioner(),
                        left().groupByKey(2).rdd().partitioner().get().numPartitions()));
        check(
                "rdd() actions",
                () -> all(
                        numbers(3, 2).rdd().count(),
                        numbers(3, 2).rdd().first(),
                        numbers(3, 2).rdd().isEmpty(),
                        numbers(3, 2).rdd().collect(),
                        numbers(3, 2).rdd().take(2)));
        check(
                "rdd() persistence",
                () -> all(
                        numbers(1, 1).rdd().persist().getStorageLevel(),
                        numbers(1, 1)
                                .rdd()
                                .persist(StorageLevel.DISK_ONLY())
                                .unpersist(true)
                                .getStorageLevel(),
                        numbers(1, 1).rdd().isCheckpointed(),
                        numbers(1, 1).rdd().getCheckpointFile()));
        check(
                "rdd() context",
                () -> all(
                        numbers(1, 1).rdd().context().equals(sc().sc()),
                        numbers(1, 1).rdd().sparkContext().equals(sc().sc())));
        check("rdd() of pairs", () -> JavaPairRDD.toRDD(left()).count());
        check("wrapRDD", () -> all(exact(blank().wrapRDD(numbers(2, 1).rdd())), exact(left().wrapRDD(right().rdd()))));
        check("wrapRDD through the interface", () -> rewrap(numbers(2, 1)).collect());
        check(
                "fromRDD with a borrowed class tag",
                () -> all(
                        JavaRDD.fromRDD(numbers(2, 1).rdd(), blank().classTag()).collect(),
                        JavaPairRDD.fromRDD(right().rdd(), left().kClassTag(), left().vClassTag())
                                .collect()));

        check(
                "sc() names",
                () -> all(
                        context().master(),
                        context().appName(),
                        context().isLocal(),
                        context().deployMode(),
                        context().isStopped(),
                        context().version().equals(sc().version()),
                        context().sparkUser().equals(sc().sparkUser()),
                        context().startTime() == sc().startTime()));
        check(
                "sc() application",
                () -> all(
                        context().applicationId().replaceAll("\\d+", "N"),
                        context().applicationAttemptId(),
                        context().uiWebUrl()));
        check(
                "sc() settings",
                () -> all(
                        context().defaultParallelism(),
                        context().defaultMinPartitions(),
                        context().getConf().get("spark.master"),
                        context().conf().get("spark.master")));
        check("sc() local properties", () -> {
            context().setLocalProperty("colour", "red");
            context().setJobGroup("group", "words", false);
            return all(sc().getLocalProperty("colour"), context().getLocalProperty("spark.jobGroup.id"));
        });
        check(
                "sc().textFile",
                () -> context()
                        .textFile(folder("a.txt", "one\ntwo\n"), 1)
                        .toJavaRDD()
                        .collect());
        check("sc().cancelJob", () -> {
            Gate gate = Gate.create();
            JavaFutureAction<Long> count = numbers(1, 1).map(gate::pass).countAsync();
            gate.awaitTask();
            context().cancelJob(count.jobIds().get(0));
            return count.get();
        });
        check(
                "SparkContext.getOrCreate",
                () -> all(
                        context().equals(SparkContext.getOrCreate()),
                        context().equals(SparkContext.getOrCreate(Session.conf()))));
    }

    private SparkContext context() {
        return sc().sc();
    }

    private static <T, R extends JavaRDDLike<T, R>> R rewrap(JavaRDDLike<T, R> rdd) {
        return rdd.wrapRDD(rdd.rdd());
    }
}
