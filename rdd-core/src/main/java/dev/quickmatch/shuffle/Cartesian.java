package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Lazy;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Every left record with every right one. The right side is computed once, and kept encoded. */
public final class Cartesian {
    private Cartesian() {}

    /** Each pair has its own copy of the right record. */
    public static Iterator<@Nullable Object> product(
            Iterator<@Nullable Object> left, Supplier<Iterator<@Nullable Object>> right, Workspace workspace) {
        PartitionedWriter writer = PartitionedWriter.open(workspace, 1);
        Lazy<Blocks> kept = new Lazy<>(() -> {
            right.get().forEachRemaining(record -> writer.write(0, record));
            return writer.finish();
        });
        Iterator<@Nullable Object> pairs = Iterators.<@Nullable Object, @Nullable Object>flatMap(left, first -> {
            workspace.checkpoint().run();
            return Iterators.<@Nullable Object, @Nullable Object>map(
                    kept.get().records(0, workspace), second -> new Tuple2<>(first, second));
        });
        return Iterators.onEnd(pairs, writer::close);
    }
}
