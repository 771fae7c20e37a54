package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.LosslessCopyCheck;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Pairs that wait, encoded, until they can be combined one key at a time. */
public final class DeferredPairs {
    private final Workspace workspace;
    private final LosslessCopyCheck copyCheck;
    private final PartitionedWriter writer;

    public DeferredPairs(Workspace workspace) {
        this.workspace = workspace;
        this.copyCheck = new LosslessCopyCheck(workspace.codecs());
        this.writer = PartitionedWriter.open(workspace, 1);
    }

    /** Returns false, and does not take the pair, if the program could tell its copy from it. */
    public boolean tryAdd(Tuple2<?, ?> pair) {
        if (!copyCheck.isLossless(pair._1()) || !copyCheck.isLossless(pair._2())) {
            return false;
        }
        writer.write(0, Pairs.plain(pair));
        return true;
    }

    /**
     * Ends the adding, and gives keys with lists of their values, both in the order of their arrival. A key comes once
     * for each tableful of pairs that has it.
     */
    public Iterator<@Nullable Object> groups() {
        Iterator<@Nullable Object> pairs = writer.finish().records(0, workspace);
        GroupingTable table = new GroupingTable(
                workspace, workspace.resources().reserveBuffer().borrowing(), 1);
        return Iterators.onEnd(
                Iterators.<GroupingTable, @Nullable Object>flatMap(table.refills(pairs), full -> full.drain(null)),
                writer::close);
    }
}
