package differential.cases;

import static differential.Layout.shape;

import differential.TextPartitioner;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;

/** Making and stopping contexts. */
final class LifecycleCases extends Cases {

    LifecycleCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        attempt("second context", () -> {
            sc();
            new JavaSparkContext("local", "second").close();
        });
        check("stopped context", () -> {
            JavaSparkContext stopped = sc();
            JavaRDD<Integer> rdd = numbers(2, 1);
            session.stop();
            return all(
                    stopped.sc().isStopped(),
                    stopped.appName(),
                    outcomeOf(stopped::stop),
                    outcomeOf(() -> stopped.parallelize(List.of(1))),
                    outcomeOf(() -> stopped.textFile("a")),
                    outcomeOf(() -> stopped.broadcast(1)),
                    outcomeOf(() -> rdd.map(n -> n)),
                    outcomeOf(rdd::count));
        });
        check("stop ends a running job", () -> {
            Gate gate = Gate.create();
            JavaFutureAction<Long> count = numbers(1, 1).map(gate::pass).countAsync();
            gate.awaitTask();
            sc().stop(0);
            session.stop();
            gate.open();
            return count.get();
        });
        check("context from system properties", () -> describe(new JavaSparkContext()));
        check("context from master and name", () -> describe(new JavaSparkContext("local", "plain")));
        check(
                "context from master, name and conf",
                () -> describe(new JavaSparkContext("local[3]", "given", Session.conf())));
        check("context with a jar", () -> describe(new JavaSparkContext("local[1]", "jar", "home", jars()[0])));
        check("context with jars", () -> describe(new JavaSparkContext("local[1]", "jars", null, jars())));
        check("context with an environment", () -> {
            try (JavaSparkContext context =
                    new JavaSparkContext("local[1]", "environment", "home", new String[0], Map.of("WORD", "value"))) {
                return all(context.getSparkHome(), context.getConf().get("spark.executorEnv.WORD"));
            }
        });
        check("context around a SparkContext", () -> describe(new JavaSparkContext(new SparkContext(Session.conf()))));
        attempt("context without a master", () -> new JavaSparkContext(new SparkConf(false).setAppName("a")).close());
        attempt("context without a name", () -> new JavaSparkContext(new SparkConf(false).setMaster("local")).close());
        attempt("context with a bad master", () -> new JavaSparkContext("nonsense", "a").close());
        attempt("context with no threads", () -> new JavaSparkContext("local[0]", "a").close());

        check("spark.default.parallelism", () -> {
            session.restart(Session.conf()
                    .setMaster("local[2,2]")
                    .set("spark.default.parallelism", "5")
                    .set("spark.hadoop.cases.key", "value"));
            JavaPairRDD<String, Integer> byText = left().partitionBy(new TextPartitioner(2));
            return all(
                    shape(sc().parallelize(List.of(1))),
                    shape(left().groupByKey()),
                    shape(left().distinct()),
                    shape(left().sortByKey()),
                    shape(left().subtractByKey(right())),
                    shape(left().intersection(right())),
                    shape(byText.join(right())),
                    shape(byText.join(pairs(30, ""))),
                    shape(noPairs().groupByKey()),
                    sc().defaultMinPartitions());
        });
        check("spark.hadoop settings", () -> sc().hadoopConfiguration().get("cases.key"));
        check("a task is retried", () -> {
            LongAccumulator calls = sc().sc().longAccumulator();
            return all(
                    numbers(2, 2)
                            .map(n -> {
                                calls.add(1);
                                return TaskContext.get().attemptNumber() == 0 ? fail() : n;
                            })
                            .collect(),
                    calls.value());
        });
        // Last, since on Spark every later task of the context fails.
        attempt("addFile another of the same name", () -> {
            sc().addFile(folder("clash", "1") + "/clash");
            sc().addFile(folder("clash", "2") + "/clash");
        });
    }

    private static String[] jars() {
        return JavaSparkContext.jarOfClass(Cases.class);
    }

    private static List<Object> describe(JavaSparkContext context) {
        try (context) {
            return all(
                    context.master(),
                    context.appName(),
                    context.defaultParallelism(),
                    context.parallelize(List.of(1, 2)).count());
        }
    }
}
