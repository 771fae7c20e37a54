package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.shape;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** What a running context tells, and the RDDs that it makes from collections. */
final class ContextCases extends Cases {

    ContextCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("context names", () -> all(sc().master(), sc().appName(), sc().isLocal()));
        check("context parallelism", () -> all(sc().defaultParallelism(), sc().defaultMinPartitions()));
        check("version", () -> sc().version());
        check("sparkUser", () -> sc().sparkUser().equals(System.getProperty("user.name")));
        check("startTime", () -> sc().startTime() > 0 && sc().startTime() <= System.currentTimeMillis());
        check("jars", () -> sc().jars().stream().allMatch(jar -> jar.endsWith(".jar")));
        check("resources", () -> sc().resources().isEmpty());
        check("getSparkHome", () -> sc().getSparkHome() != null);
        check("getConf is a copy", () -> {
            sc().getConf().set("spark.app.name", "changed");
            return sc().getConf().get("spark.app.name");
        });
        check("getConf app id", () -> sc().getConf().getAppId().equals(sc().sc().applicationId()));
        check(
                "getReadOnlyConf",
                () -> all(
                        sc().getReadOnlyConf().get("spark.app.name"),
                        sc().getReadOnlyConf().contains("absent"),
                        sc().getReadOnlyConf().getInt("absent", 3)));
        check("hadoopConfiguration is shared", () -> {
            sc().hadoopConfiguration().set("cases.key", "value");
            return all(
                    sc().hadoopConfiguration().get("cases.key"),
                    sc().sc().hadoopConfiguration().get("cases.key"));
        });
        check(
                "jarOfClass",
                () -> all(JavaSparkContext.jarOfClass(Cases.class).length, JavaSparkContext.jarOfClass(String.class)));
        check(
                "jarOfObject",
                () -> all(JavaSparkContext.jarOfObject(this).length, JavaSparkContext.jarOfObject("text")));
        attempt("setLogLevel in lower case", () -> sc().setLogLevel("off"));
        attempt("setLogLevel unknown", () -> sc().setLogLevel("LOUD"));
        check("toSparkContext", () -> JavaSparkContext.toSparkContext(sc()).equals(sc().sc()));
        check(
                "fromSparkContext",
                () -> JavaSparkContext.fromSparkContext(sc().sc())
                        .parallelize(List.of(1))
                        .collect());
        check(
                "wrapped context",
                () -> new JavaSparkContext(sc().sc())
                        .parallelize(List.of(1))
                        .union(numbers(2, 1))
                        .collect());

        check("parallelize", () -> exact(sc().parallelize(List.of(1, 2, 3))));
        check("parallelize uneven", () -> exact(numbers(10, 4)));
        check("parallelize more slices than records", () -> exact(numbers(2, 5)));
        check("parallelize nothing", () -> exact(sc().parallelize(List.of())));
        check("parallelize mixed types", () -> exact(this.<Object>rdd(2, 1, 1L, "1", null, 1.0, 'c', new int[] {1})));
        attempt("parallelize no slices, at the call", () -> numbers(3, 0));
        check("parallelize no slices", () -> numbers(3, 0).collect());
        check("parallelize negative slices", () -> numbers(3, -1).collect());
        check("parallelize null", () -> sc().parallelize(null).collect());
        check("parallelize then change the list", () -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2));
            JavaRDD<Integer> rdd = sc().parallelize(list, 1);
            list.add(3);
            return rdd.collect();
        });
        check("parallelizePairs", () -> exact(sc().parallelizePairs(List.of(new Tuple2<>(1, "a")))));
        check("parallelizePairs sliced", () -> exact(sc().parallelizePairs(List.of(new Tuple2<>(1, "a")), 3)));
        check("parallelizeDoubles", () -> exact(sc().parallelizeDoubles(List.of(1.0, 2.0, 3.0))));
        check("parallelizeDoubles sliced", () -> exact(sc().parallelizeDoubles(List.of(1.0, 2.0), 3)));
        check("parallelizeDoubles null", () -> doubles(1, 1.0, null).collect());
        check("emptyRDD", () -> exact(sc().emptyRDD()));
        unions();
    }

    @SuppressWarnings("unchecked") // Spark's varargs are generic.
    private void unions() {
        check("context union", () -> exact(sc().union(numbers(2, 1), none(), numbers(3, 2))));
        check("context union of one", () -> exact(sc().union(numbers(2, 2))));
        check("context union of none", () -> sc().union(new JavaDoubleRDD[0]));
        check("context union of pairs", () -> exact(sc().union(left(), right())));
        check("context union of doubles", () -> exact(sc().union(doubles(1, 1.0), doubles(2, 2.0))));
        check(
                "context union partitioned alike",
                () -> placed(sc().union(
                                left().partitionBy(new HashPartitioner(2)),
                                right().partitionBy(new HashPartitioner(2)),
                                noPairs())));
        check("context union of one partitioned", () -> shape(sc().union(left().partitionBy(new HashPartitioner(2)))));
        check("context union without partitions", () -> exact(sc().union(none(), none())));
    }
}
