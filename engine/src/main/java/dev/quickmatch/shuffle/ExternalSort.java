package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkReader;
import dev.quickmatch.memory.Reservation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of encoded pairs by key. What does not fit is sorted in runs on disk. A merge holds a chunk and a
 * record of each run, so neighbouring runs are merged into longer ones until one merge of all fits in a buffer's limit.
 */
public final class ExternalSort {
    /** A run's chunks are so small that about half as many runs as this can be merged at once. */
    private static final int CHUNKS_PER_LIMIT = 256;

    private static final int TIE_BLOCKS_PER_LIMIT = 16;

    /** A merge may take this much however small the budget is. */
    private static final int MIN_MERGE_BYTES = 64 * 1024;

    private final KeyOrder order;
    private final Workspace workspace;
    private final Reservation reservation;
    private final long mergeLimit;

    /** In the order of the input, which decides between equal keys. */
    private List<PartitionedWriter> runs = new ArrayList<>();

    private ExternalSort(KeyOrder order, Workspace workspace) {
        this.order = order;
        this.workspace = workspace;
        this.reservation = workspace.resources().reserveBuffer().borrowing();
        this.mergeLimit = Math.max(MIN_MERGE_BYTES, workspace.structureLimit());
    }

    public static Iterator<@Nullable Object> sort(Iterator<byte[]> chunks, KeyOrder order, Workspace workspace) {
        ExternalSort sort = new ExternalSort(order, workspace);
        return Iterators.onEnd(sort.sorted(chunks), sort.reservation::close);
    }

    private Iterator<@Nullable Object> sorted(Iterator<byte[]> chunks) {
        SortBuffer buffer = newBuffer();
        boolean fits = true;
        while (chunks.hasNext()) {
            if (!fits) {
                // One chunk alone was too much, so it is spilled before the next is loaded.
                runs.add(write(buffer.sorted()));
                buffer = newBuffer();
            }
            ChunkReader chunk = workspace.codecs().open(chunks.next());
            fits = reservation.tryResize(buffer.bytesWith(chunk));
            if (!fits && !buffer.isEmpty()) {
                runs.add(write(buffer.sorted()));
                buffer = newBuffer();
                fits = reservation.tryResize(buffer.bytesWith(chunk));
            }
            buffer.add(chunk);
        }
        if (runs.isEmpty()) {
            return buffer.sorted();
        }
        runs.add(write(buffer.sorted()));
        return Iterators.lazily(this::mergeAll);
    }

    private SortBuffer newBuffer() {
        return new SortBuffer(order, workspace.fastPaths(), mergeLimit / TIE_BLOCKS_PER_LIMIT);
    }

    private Iterator<@Nullable Object> mergeAll() {
        while (runs.size() > 2 && mergeBytes(runs) > mergeLimit) {
            shortenRuns();
        }
        return merge(runs);
    }

    /** One pass, which stops merging as soon as the runs are few enough. */
    private void shortenRuns() {
        List<PartitionedWriter> longer = new ArrayList<>();
        long excess = mergeBytes(runs) - mergeLimit;
        for (int from = 0, to; from < runs.size(); from = to) {
            to = excess > 0 ? endOfGroup(from) : from + 1;
            List<PartitionedWriter> group = runs.subList(from, to);
            PartitionedWriter merged = group.size() == 1 ? group.get(0) : write(merge(group));
            excess -= mergeBytes(group) - mergeBytes(merged);
            longer.add(merged);
        }
        runs = longer;
    }

    /** A group has two runs at least, unless it is the last. */
    private int endOfGroup(int from) {
        int to = from;
        for (long bytes = 0; to < runs.size(); to++) {
            bytes += mergeBytes(runs.get(to));
            if (bytes > mergeLimit && to - from >= 2) {
                break;
            }
        }
        return to;
    }

    private Iterator<@Nullable Object> merge(List<PartitionedWriter> group) {
        // A merge cannot take less, so it goes ahead even if this is refused.
        reservation.tryResize(Math.min(workspace.structureLimit(), mergeBytes(group)));
        List<Iterator<@Nullable Object>> sources = new ArrayList<>();
        for (PartitionedWriter run : group) {
            sources.add(Iterators.onEnd(run.finish().records(0, workspace), run::close));
        }
        return new SortedMerge(sources, order);
    }

    private PartitionedWriter write(Iterator<@Nullable Object> sorted) {
        PartitionedWriter run = PartitionedWriter.open(workspace, 1, workspace.structureLimit() / CHUNKS_PER_LIMIT);
        while (sorted.hasNext()) {
            run.write(0, sorted.next());
        }
        run.finishOnDisk();
        return run;
    }

    private static long mergeBytes(List<PartitionedWriter> group) {
        return group.stream().mapToLong(ExternalSort::mergeBytes).sum();
    }

    private static long mergeBytes(PartitionedWriter run) {
        return 2L * run.largestChunkBytes();
    }
}
