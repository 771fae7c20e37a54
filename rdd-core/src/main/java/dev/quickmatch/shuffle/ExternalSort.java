package dev.quickmatch.shuffle;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkReader;
import dev.quickmatch.memory.Reservation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A stable sort of encoded pairs by key. What does not fit is sorted in runs on disk, which are then merged. */
public final class ExternalSort {
    private ExternalSort() {}

    public static Iterator<@Nullable Object> sort(Iterator<byte[]> chunks, KeyOrder order, Workspace workspace) {
        Reservation reservation = workspace.resources().reserveBuffer();
        List<Iterator<@Nullable Object>> runs = new ArrayList<>();
        SortBuffer buffer = new SortBuffer(order, workspace.fastPaths());
        while (chunks.hasNext()) {
            ChunkReader chunk = workspace.codecs().open(chunks.next());
            if (!reservation.tryResize(buffer.bytesWith(chunk)) && !buffer.isEmpty()) {
                runs.add(spill(buffer.sorted(), workspace));
                buffer = new SortBuffer(order, workspace.fastPaths());
            }
            buffer.add(chunk);
        }
        runs.add(buffer.sorted());
        return Iterators.onEnd(runs.size() == 1 ? runs.get(0) : new Merge(runs, order), reservation::close);
    }

    private static Iterator<@Nullable Object> spill(Iterator<@Nullable Object> sorted, Workspace workspace) {
        PartitionedWriter run = PartitionedWriter.open(workspace, 1);
        while (sorted.hasNext()) {
            run.write(0, sorted.next());
        }
        return Iterators.onEnd(run.finishOnDisk().records(0, workspace.codecs()), run::close);
    }

    private static final class Merge implements Iterator<@Nullable Object> {
        private record Head(Tuple2<?, ?> pair, int run) {}

        private final List<Iterator<@Nullable Object>> runs;
        private final PriorityQueue<Head> heads;

        Merge(List<Iterator<@Nullable Object>> runs, KeyOrder order) {
            this.runs = runs;
            this.heads = new PriorityQueue<>((a, b) -> {
                int byKey = order.compare(a.pair()._1(), b.pair()._1());
                return byKey != 0 ? byKey : Integer.compare(a.run(), b.run());
            });
            for (int run = 0; run < runs.size(); run++) {
                advance(run);
            }
        }

        @Override
        public boolean hasNext() {
            return !heads.isEmpty();
        }

        @Override
        public Object next() {
            Head head = heads.remove();
            advance(head.run());
            return head.pair();
        }

        private void advance(int run) {
            if (runs.get(run).hasNext()) {
                heads.add(new Head(Pairs.of(runs.get(run).next()), run));
            }
        }
    }
}
