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
                StorageLevel level = program.anyLevel();
                program.record(
                        in + ".persist(" + level + ")",
                        () -> in.rdd().persist(level).getStorageLevel());
            }
        }
        if (program.below(3) > 0) {
            Actions.run(program, filled);
        }
    }
}
