package differential.cases;

import static differential.Layout.placed;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Caching, seen through how often a function runs. */
final class PersistenceCases extends Cases {
    private static final AtomicInteger CALLS = new AtomicInteger();

    PersistenceCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        for (String level : List.of(
                "NONE",
                "MEMORY_ONLY",
                "MEMORY_ONLY_SER_2",
                "MEMORY_AND_DISK",
                "MEMORY_AND_DISK_SER",
                "DISK_ONLY",
                "DISK_ONLY_3",
                "OFF_HEAP")) {
            check("persist " + level, () -> {
                JavaRDD<Integer> rdd = counted().persist(StorageLevel.fromString(level));
                return all(rdd.collect(), rdd.collect(), CALLS.get(), rdd.getStorageLevel());
            });
        }
        check(
                "cache",
                () -> all(
                        numbers(1, 1).getStorageLevel(),
                        numbers(1, 1).cache().getStorageLevel(),
                        numbers(1, 1).cache().map(n -> n).getStorageLevel()));
        check("cache after a child was made", () -> {
            JavaRDD<Integer> rdd = counted();
            JavaRDD<Integer> child = rdd.map(n -> -n);
            rdd.cache();
            return all(child.count(), child.count(), CALLS.get());
        });
        check("cache is filled by take, a partition at a time", () -> {
            JavaRDD<Integer> rdd = counted().cache();
            return all(rdd.take(1), CALLS.get(), rdd.count(), CALLS.get());
        });
        check(
                "persist again at the same level",
                () -> numbers(1, 1).cache().persist(StorageLevel.MEMORY_ONLY()).count());
        attempt("persist at another level", () -> numbers(1, 1).cache().persist(StorageLevel.DISK_ONLY()));
        attempt("persist at NONE when cached", () -> numbers(1, 1).cache().persist(StorageLevel.NONE()));
        check(
                "persist at another level after unpersist",
                () -> numbers(1, 1)
                        .cache()
                        .unpersist()
                        .persist(StorageLevel.DISK_ONLY())
                        .getStorageLevel());
        check("unpersist", () -> {
            JavaRDD<Integer> rdd = counted().cache();
            return all(rdd.count(), rdd.unpersist(true).count(), CALLS.get(), rdd.getStorageLevel());
        });
        check("unpersist when not cached", () -> numbers(2, 1).unpersist().count());
        check("persist pairs", () -> {
            JavaPairRDD<String, Integer> pairs = left().partitionBy(new HashPartitioner(2));
            return all(
                    placed(pairs.cache()),
                    pairs.unpersist(true).getStorageLevel(),
                    placed(pairs.persist(StorageLevel.DISK_ONLY())),
                    pairs.unpersist().getStorageLevel());
        });
        check("persist serialised gives copies", () -> {
            JavaRDD<int[]> rdd = numbers(1, 1).map(n -> new int[] {n}).persist(StorageLevel.MEMORY_ONLY_SER());
            rdd.foreach(array -> array[0]++);
            return rdd.collect();
        });
        check("getPersistentRDDs", () -> {
            JavaRDD<Integer> rdd = numbers(2, 1).setName("kept").cache();
            JavaRDD<?> listed = sc().getPersistentRDDs().get(rdd.id());
            return all(
                    listed.name(),
                    listed.collect(),
                    listed.unpersist().id() == rdd.id(),
                    rdd.getStorageLevel(),
                    sc().getPersistentRDDs().containsKey(rdd.id()));
        });
        check("a shuffle's output is reused", () -> {
            JavaRDD<Integer> rdd = counted().distinct();
            return all(rdd.count(), rdd.count(), CALLS.get());
        });
    }

    private JavaRDD<Integer> counted() {
        CALLS.set(0);
        return numbers(4, 2).map(n -> {
            CALLS.incrementAndGet();
            return n;
        });
    }
}
