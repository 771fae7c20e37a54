package differential.cases;

import static differential.Layout.contents;
import static differential.Layout.exact;
import static differential.Layout.placed;

import differential.TextPartitioner;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.storage.StorageLevel;

/** The transformations of {@code JavaDoubleRDD}. */
final class DoubleCases extends Cases {

    DoubleCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("doubles first", () -> some().first());
        check("doubles first of nothing", () -> doubles(2).first());
        check("doubles filter", () -> exact(some().filter(x -> x > 1)));
        check("doubles map", () -> exact(some().map(x -> "x" + x)));
        check("doubles distinct", () -> all(placed(some().distinct()), placed(some().distinct(3))));
        check(
                "doubles distinct zeros and NaN",
                () -> doubles(2, 0.0, -0.0, Double.NaN, Double.NaN).distinct().count());
        check("doubles coalesce", () -> all(exact(some().coalesce(1)), contents(some().coalesce(3, true))));
        check("doubles repartition", () -> contents(some().repartition(3)));
        check("doubles subtract", () -> placed(some().subtract(doubles(3, 4.0))));
        check("doubles subtract to a count", () -> placed(some().subtract(doubles(1, 4.0), 3)));
        check(
                "doubles subtract with a partitioner",
                () -> placed(some().subtract(doubles(1, 4.0), new TextPartitioner(3))));
        check(
                "doubles subtract zeros and NaN",
                () -> placed(doubles(1, 0.0, -0.0, Double.NaN).subtract(doubles(1, 0.0, Double.NaN))));
        check("doubles sample", () -> all(exact(some().sample(false, 1.0)), exact(some().sample(true, 0.0, 7))));
        check("doubles union", () -> exact(some().union(doubles(1, 9.0))));
        check("doubles intersection", () -> placed(some().intersection(doubles(3, 2.1, 9.0))));
        check("doubles top", () -> some().top(2));
        check("doubles persist", () -> {
            JavaDoubleRDD rdd = some();
            return all(
                    rdd.cache().srdd().getStorageLevel(),
                    rdd.unpersist().srdd().getStorageLevel(),
                    rdd.persist(StorageLevel.DISK_ONLY()).sum(),
                    rdd.srdd().getStorageLevel(),
                    rdd.unpersist(true).srdd().getStorageLevel());
        });
        check(
                "doubles storage level and name",
                () -> all(
                        some().cache().getStorageLevel().useMemory(),
                        some().setName("d").name()));
        check(
                "doubles as an RDD",
                () -> all(
                        some().rdd().count(),
                        some().srdd().count(),
                        JavaDoubleRDD.toRDD(some()).count()));
        check(
                "doubles from an RDD",
                () -> all(
                        JavaDoubleRDD.fromRDD(some().srdd()).max(),
                        new JavaDoubleRDD(some().srdd()).min(),
                        some().wrapRDD(rdd(1, 8.0).rdd()).sum()));
    }

    private JavaDoubleRDD some() {
        return doubles(2, 1.0, 2.1, 2.1, 4.0);
    }
}
