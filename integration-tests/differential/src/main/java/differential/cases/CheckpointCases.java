package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.placed;

import differential.TextPartitioner;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Checkpoints. The first two cases need a context without a checkpoint folder. */
final class CheckpointCases extends Cases {
    private static final AtomicInteger CALLS = new AtomicInteger();

    CheckpointCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("getCheckpointDir unset", () -> sc().getCheckpointDir());
        attempt("checkpoint without a folder", () -> numbers(1, 1).checkpoint());
        check("setCheckpointDir", () -> {
            sc().setCheckpointDir(session.newPath());
            return anonymous(sc().getCheckpointDir().get());
        });
        check("checkpoint", () -> {
            JavaRDD<Integer> rdd = counted();
            rdd.checkpoint();
            return all(
                    rdd.isCheckpointed(),
                    rdd.getCheckpointFile(),
                    rdd.count(),
                    rdd.isCheckpointed(),
                    anonymous(rdd.getCheckpointFile().get()),
                    callsToCollect(rdd),
                    exact(rdd));
        });
        check("checkpoint computes a cached RDD once", () -> {
            JavaRDD<Integer> rdd = counted().cache();
            rdd.checkpoint();
            return all(rdd.count(), CALLS.get());
        });
        check("checkpoint after an action", () -> {
            JavaRDD<Integer> rdd = counted();
            rdd.count();
            rdd.checkpoint();
            return all(rdd.count(), rdd.isCheckpointed());
        });
        check("checkpoint through a child", () -> {
            JavaRDD<Integer> rdd = counted();
            rdd.checkpoint();
            JavaRDD<Integer> child = rdd.map(n -> -n);
            return all(child.first(), rdd.isCheckpointed(), child.isCheckpointed(), callsToCollect(child));
        });
        check("checkpoint of parent and child", () -> {
            JavaRDD<Integer> parent = counted();
            JavaRDD<Integer> child = parent.map(n -> -n);
            parent.checkpoint();
            child.checkpoint();
            return all(child.count(), parent.isCheckpointed(), child.isCheckpointed());
        });
        check("checkpoint keeps the partitioner", () -> {
            JavaPairRDD<String, Integer> sums = left().reduceByKey(new TextPartitioner(2), Integer::sum);
            sums.checkpoint();
            return all(sums.count(), placed(sums), sums.toDebugString().contains("parallelizePairs"));
        });
        check("checkpoint without partitions", () -> {
            JavaRDD<Integer> rdd = none();
            rdd.checkpoint();
            return all(rdd.count(), rdd.isCheckpointed());
        });
        check("checkpointFile", () -> {
            JavaRDD<Integer> rdd = counted();
            rdd.checkpoint();
            rdd.count();
            return exact(sc().checkpointFile(rdd.getCheckpointFile().get()));
        });
        check(
                "checkpointFile absent",
                () -> sc().checkpointFile(session.newPath()).count());
        check("localCheckpoint", () -> {
            JavaRDD<Integer> rdd = counted();
            rdd.rdd().localCheckpoint();
            return all(
                    rdd.getStorageLevel(),
                    rdd.isCheckpointed(),
                    rdd.first(),
                    rdd.isCheckpointed(),
                    rdd.getCheckpointFile(),
                    CALLS.get(),
                    callsToCollect(rdd));
        });
        check(
                "localCheckpoint when cached",
                () -> counted()
                        .persist(StorageLevel.MEMORY_ONLY_SER())
                        .rdd()
                        .localCheckpoint()
                        .getStorageLevel());
        check("localCheckpoint then unpersist", () -> {
            JavaRDD<Integer> rdd = counted().rdd().localCheckpoint().toJavaRDD();
            rdd.count();
            return rdd.unpersist(true).count();
        });
    }

    private JavaRDD<Integer> counted() {
        CALLS.set(0);
        return numbers(4, 2).map(n -> {
            CALLS.incrementAndGet();
            return n;
        });
    }

    private static int callsToCollect(JavaRDD<Integer> rdd) {
        CALLS.set(0);
        rdd.collect();
        return CALLS.get();
    }

    private String anonymous(String path) {
        return session.relative(path).replaceAll("[-0-9a-f]{36}", "UUID").replaceAll("rdd-\\d+", "rdd-ID");
    }
}
