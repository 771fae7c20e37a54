package dev.quickmatch.storage;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.SizeEstimator;
import dev.quickmatch.memory.TaskResources;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The partitions that one executor caches, as objects. The least recently used goes first. Safe for any thread. */
public final class CacheStore implements MemoryBudget.Reclaimable {
    private static final Logger LOG = LoggerFactory.getLogger(CacheStore.class);
    private static final int FIRST_SEGMENT = 4;
    private static final int LARGEST_SEGMENT = 1024;
    private static final long SEGMENT_BYTES = 1 << 20;

    /** Told of each change while the store is locked, so in the order of the changes. Must not block. */
    public interface Listener {
        void changed(BlockId block, boolean present);
    }

    private static final class Block {
        final List<@Nullable Object[]> segments;
        final long bytes;
        int readers;

        Block(List<@Nullable Object[]> segments, long bytes) {
            this.segments = segments;
            this.bytes = bytes;
        }
    }

    private final MemoryBudget budget;
    private final Listener listener;
    private final Map<BlockId, Block> blocks = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<Integer> warnedDatasets = ConcurrentHashMap.newKeySet();

    public CacheStore(MemoryBudget budget, Listener listener) {
        this.budget = budget;
        this.listener = listener;
    }

    /** The block's records from an index on, if it is here. It is not evicted before {@code reader} closes. */
    public synchronized Optional<Iterator<@Nullable Object>> read(BlockId id, long from, TaskResources reader) {
        Block block = blocks.get(id);
        if (block == null) {
            return Optional.empty();
        }
        block.readers++;
        reader.closeAtEnd(() -> {
            synchronized (this) {
                block.readers--;
            }
        });
        return Optional.of(new SegmentIterator(block.segments).skip(from));
    }

    /** Caches the records if they fit, and returns them all either way. */
    public Iterator<@Nullable Object> store(BlockId id, Iterator<@Nullable Object> records, TaskResources task) {
        Reservation reservation = task.reserveUnlimited(id.dataset());
        SizeEstimator estimator = new SizeEstimator();
        List<@Nullable Object[]> segments = new ArrayList<>();
        long bytes = 0;
        int length = FIRST_SEGMENT;
        while (records.hasNext()) {
            @Nullable Object[] segment = take(records, length);
            segments.add(segment);
            long segmentBytes =
                    estimator.ofElements(segment, segment.length) + (4L + segment.length) * SizeEstimator.REFERENCE;
            bytes += segmentBytes;
            if (!reservation.tryResize(bytes)) {
                if (warnedDatasets.add(id.dataset())) {
                    LOG.warn(
                            "Partition {} of RDD {} does not fit in memory, and will be recomputed on each use. Give executors more memory, or use more of them.",
                            id.partition(),
                            id.dataset());
                }
                Iterator<@Nullable Object> read = Iterators.onEnd(new SegmentIterator(segments), reservation::close);
                return Iterators.concat(read, records);
            }
            length = segmentBytes < SEGMENT_BYTES ? Math.min(LARGEST_SEGMENT, 2 * length) : Math.max(1, length / 2);
        }
        synchronized (this) {
            if (!blocks.containsKey(id)) {
                blocks.put(id, new Block(segments, reservation.handOver()));
                listener.changed(id, true);
            }
            reservation.close();
            return read(id, 0, task).orElseThrow();
        }
    }

    private static @Nullable Object[] take(Iterator<@Nullable Object> records, int most) {
        @Nullable Object[] segment = new Object[most];
        int count = 0;
        while (count < most && records.hasNext()) {
            segment[count++] = records.next();
        }
        return count == most ? segment : Arrays.copyOf(segment, count);
    }

    public synchronized void remove(int dataset) {
        warnedDatasets.remove(dataset);
        blocks.keySet().stream().filter(id -> id.dataset() == dataset).toList().forEach(this::evict);
    }

    @Override
    public synchronized boolean releaseSome(int sparedDataset) {
        Optional<BlockId> victim = blocks.entrySet().stream()
                .filter(entry -> entry.getKey().dataset() != sparedDataset && entry.getValue().readers == 0)
                .map(Map.Entry::getKey)
                .findFirst();
        victim.ifPresent(this::evict);
        return victim.isPresent();
    }

    private void evict(BlockId id) {
        budget.release(requireNonNull(blocks.remove(id)).bytes);
        listener.changed(id, false);
    }

    /** No segment is empty. */
    private static final class SegmentIterator implements Iterator<@Nullable Object> {
        private final Iterator<@Nullable Object[]> segments;
        private @Nullable Object[] segment = {};
        private int next;

        SegmentIterator(List<@Nullable Object[]> segments) {
            this.segments = segments.iterator();
        }

        SegmentIterator skip(long count) {
            long left = count;
            while (left > segment.length) {
                left -= segment.length;
                segment = segments.next();
            }
            next = (int) left;
            return this;
        }

        @Override
        public boolean hasNext() {
            return next < segment.length || segments.hasNext();
        }

        @Override
        public @Nullable Object next() {
            if (next == segment.length) {
                segment = segments.next();
                next = 0;
            }
            return segment[next++];
        }
    }
}
