package dev.quickmatch.pipeline;

import dev.quickmatch.io.RecordSink;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.FrequentKeys;
import dev.quickmatch.shuffle.PartitionedWriter;
import dev.quickmatch.shuffle.Workspace;
import dev.quickmatch.storage.BlockId;
import java.io.IOException;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a pipeline needs from the executor that runs it. Called on the task's thread. */
public interface TaskEnvironment {
    Workspace workspace();

    KillFlag killFlag();

    RecordCount inputCount();

    FrequentKeys frequentKeys();

    /** Opens a partition as the task's own thread would, on whichever thread has come to need it. */
    Iterator<@Nullable Object> openOnAnyThread(Supplier<Iterator<@Nullable Object>> open);

    /** The records of a partition of a source. Unless they are to be {@code kept}, each may overwrite the last. */
    Iterator<@Nullable Object> readSource(Op read, BlockId partition, boolean kept) throws IOException;

    /** The program's own description of a partition that it computes itself. */
    Object customPartition(BlockId partition);

    /** The chunks of one reducer, in map order. */
    Iterator<byte[]> readShuffle(int shuffle, int partition);

    boolean isPersisted(int rdd);

    /** The records of a cached partition: from this executor, from another, or computed and then cached. */
    Iterator<@Nullable Object> readCached(BlockId block, Supplier<Iterator<@Nullable Object>> compute);

    void publishMapOutput(int shuffle, PartitionedWriter output);

    /** The part is discarded at the end of the task unless it was committed. */
    RecordSink.Part openPart(RecordSink sink) throws IOException;

    /** Asks the driver whether this is the attempt that counts. */
    boolean mayCommit();

    /** Throws if the driver would refuse a result of this size. */
    void checkResultSize(long bytes);
}
