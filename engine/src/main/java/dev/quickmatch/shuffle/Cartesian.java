package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.LosslessCopyCheck;
import java.util.Iterator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Pairs every left record with every right one. The right side is encoded while it is read for the first left record,
 * and the later ones get copies. It is opened again for each left record instead if it is cached as objects, or if a
 * copy would lose something.
 */
public final class Cartesian {
    private final Supplier<Iterator<@Nullable Object>> right;
    private final Predicate<Iterator<@Nullable Object>> isCached;
    private final Workspace workspace;
    private boolean opened;
    private @Nullable PartitionedWriter kept;

    private Cartesian(
            Supplier<Iterator<@Nullable Object>> right,
            Predicate<Iterator<@Nullable Object>> isCached,
            Workspace workspace) {
        this.right = right;
        this.isCached = isCached;
        this.workspace = workspace;
    }

    /** {@code isCached} tells whether the right side's records are objects in this executor's cache. */
    public static Iterator<@Nullable Object> product(
            Iterator<@Nullable Object> left,
            Supplier<Iterator<@Nullable Object>> right,
            Predicate<Iterator<@Nullable Object>> isCached,
            Workspace workspace) {
        Cartesian product = new Cartesian(right, isCached, workspace);
        return Iterators.onEnd(
                Iterators.<@Nullable Object, @Nullable Object>flatMap(left, product::pairsWith), product::dropCopies);
    }

    private Iterator<@Nullable Object> pairsWith(@Nullable Object first) {
        workspace.killCheck().run();
        return Iterators.<@Nullable Object, @Nullable Object>map(openRight(), second -> new Tuple2<>(first, second));
    }

    private Iterator<@Nullable Object> openRight() {
        if (kept != null) {
            return kept.finish().records(0, workspace);
        }
        Iterator<@Nullable Object> records = right.get();
        boolean keeps = !opened && !isCached.test(records);
        opened = true;
        if (!keeps) {
            return records;
        }
        kept = PartitionedWriter.open(workspace, 1);
        LosslessCopyCheck copyCheck = new LosslessCopyCheck(workspace.codecs());
        return Iterators.<@Nullable Object, @Nullable Object>map(records, record -> {
            if (kept != null && copyCheck.isLossless(record)) {
                kept.write(0, record);
            } else {
                dropCopies();
            }
            return record;
        });
    }

    private void dropCopies() {
        if (kept != null) {
            kept.close();
            kept = null;
        }
    }
}
