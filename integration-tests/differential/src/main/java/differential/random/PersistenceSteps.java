package differential.random;

import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.storage.StorageLevel;

/** Caching and checkpoints, which must change no result. Most are followed by an action that fills them. */
final class PersistenceSteps {
    private PersistenceSteps() {}

    static void add(Program program, Flow in) {
        Flow filled = in;
        switch (program.below(8)) {
            case 0 ->
                program.record(
                        in + ".unpersist()", () -> in.rdd().unpersist(true).getStorageLevel());
            case 1 ->
                filled = program.derive(in, "filter(all) with checkpoint()", in.known(), () -> {
                    JavaPairRDD<Object, Object> copy = in.rdd().filter(record -> true);
                    copy.checkpoint();
                    return copy;
                });
            // The second filter keeps later steps from unpersisting the only copy.
            case 2 ->
                filled = program.derive(in, "filter(all) with localCheckpoint()", in.known(), () -> {
                    JavaPairRDD<Object, Object> copy = in.rdd().filter(record -> true);
                    copy.rdd().localCheckpoint();
                    return copy.filter(record -> true);
                });
            default -> {
                StorageLevel level = anyLevel(program);
                program.record(
                        in + ".persist(" + level + ")",
                        () -> in.rdd().persist(level).getStorageLevel());
            }
        }
        if (program.below(3) > 0) {
            Actions.run(program, filled);
        }
    }

    static StorageLevel anyLevel(Program program) {
        return StorageLevel.fromString(program.oneOf(
                "MEMORY_ONLY",
                "MEMORY_ONLY_2",
                "MEMORY_ONLY_SER",
                "MEMORY_AND_DISK",
                "MEMORY_AND_DISK_SER_2",
                "DISK_ONLY",
                "OFF_HEAP"));
    }
}
