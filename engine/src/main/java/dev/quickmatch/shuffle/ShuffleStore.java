package dev.quickmatch.shuffle;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.memory.MemoryBudget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The map outputs that one executor holds. The newest stay in memory until something else needs it. Safe for any
 * thread.
 */
public final class ShuffleStore implements MemoryBudget.Reclaimable {
    private static final Logger LOG = LoggerFactory.getLogger(ShuffleStore.class);

    /** Finished outputs keep at most a third of the budget in memory, since users' own objects cannot reclaim any. */
    private static final int BUDGET_PER_RESIDENT_BYTE = 3;

    private static final int OUTPUT_PAGE_BYTES = 2 << 20;

    /**
     * A recomputed output may be split into other chunks than the one that it replaces, so a place names the output's
     * generation.
     *
     * <pre>
     * place: generation (16 bits) | section (24 bits) | chunk (24 bits)      (0: the beginning of any generation)
     * </pre>
     */
    private record Output(PartitionedChunks data, int partitions, short generation) {
        private static final int PART = (1 << 24) - 1;

        long placeOf(PartitionedChunks.Cursor cursor) {
            long place = (long) cursor.section() << 24 | cursor.chunk();
            return place == 0 ? 0 : (long) generation << 48 | place;
        }

        PartitionedChunks.Cursor cursorAt(int partition, long place) throws IOException {
            if (place != 0 && place >> 48 != generation) {
                throw new IOException("a map output was recomputed while it was being read");
            }
            return data.cursor(partition, (int) (place >>> 24) & PART, (int) place & PART);
        }
    }

    private record Held(int shuffle, PartitionedChunks data, long bytes) {}

    private final MemoryBudget budget;
    private final AtomicInteger generation = new AtomicInteger();
    private final AtomicLong residentBytes = new AtomicLong();
    private final Map<Integer, Map<Integer, Output>> outputs = new ConcurrentHashMap<>();

    /** The bytes of the budget that each output in memory holds, oldest first. Guarded by itself. */
    private final Map<PartitionedChunks, Held> inMemory = new LinkedHashMap<>();

    public ShuffleStore(MemoryBudget budget) {
        this.budget = budget;
    }

    /**
     * Keeps a map task's output. An earlier attempt's stays, since a reducer may be halfway through it, unless some
     * output has proved unreadable since. What damaged that one may have damaged this.
     */
    public void put(int shuffle, int map, PartitionedWriter writer) {
        PartitionedChunks data = writer.finish();
        Output earlier;
        synchronized (inMemory) {
            Map<Integer, Output> maps = outputs.computeIfAbsent(shuffle, absent -> new ConcurrentHashMap<>());
            short current = (short) generation.get();
            earlier = maps.get(map);
            if (earlier != null && earlier.generation() == current) {
                return;
            }
            maps.put(map, new Output(data, writer.partitions(), current));
            long bytes = writer.take();
            if (bytes > 0) {
                hold(new Held(shuffle, data, bytes));
            }
        }
        if (earlier != null) {
            discard(earlier.data());
        }
        boolean moved = true;
        while (moved && residentBytes.get() > budget.totalBytes() / BUDGET_PER_RESIDENT_BYTE) {
            moved = moveOneToDisk(data);
        }
    }

    /** Keeps another executor's output in place of any own attempt's, since reducers may have read part of it there. */
    public void adopt(int shuffle, int map, PartitionedWriter writer) {
        Output own = outputs.getOrDefault(shuffle, Map.of()).get(map);
        if (own != null) {
            drop(shuffle, map, own);
        }
        put(shuffle, map, writer);
    }

    /** How many reducers the shuffle has, of which this map output must be here. */
    public int partitions(int shuffle, int map) throws IOException {
        return find(shuffle, map).partitions();
    }

    /** Answers an executor that takes an output over. */
    public OutputPage outputPage(int shuffle, int map, int firstPartition, long place, ChunkCompressor compressor)
            throws IOException {
        Output output = find(shuffle, map);
        List<OutputPage.Piece> pieces = new ArrayList<>();
        long bytes = 0;
        for (int partition = firstPartition; partition < output.partitions(); partition++) {
            PartitionedChunks.Cursor cursor = output.cursorAt(partition, partition == firstPartition ? place : 0);
            while (cursor.nextBytes() >= 0) {
                if (bytes >= OUTPUT_PAGE_BYTES) {
                    return new OutputPage(pieces, output.partitions(), partition, output.placeOf(cursor));
                }
                byte[] chunk = compressor.shrink(cursor.next());
                pieces.add(new OutputPage.Piece(partition, chunk));
                bytes += (long) chunk.length + ShufflePage.Piece.OVERHEAD_BYTES;
            }
        }
        return new OutputPage(pieces, output.partitions(), output.partitions(), 0);
    }

    public void remove(int shuffle) {
        Map<Integer, Output> removed = outputs.remove(shuffle);
        if (removed != null) {
            removed.values().forEach(output -> discard(output.data()));
        }
    }

    /** Answers another executor's reducer. */
    public ShufflePage page(ShufflePage.Request request, ChunkCompressor compressor) throws IOException {
        List<ShufflePage.Piece> pieces = new ArrayList<>();
        long bytes = 0;
        for (int done = 0; done < request.maps().size(); done++) {
            int map = request.maps().get(done);
            Output output = find(request.shuffle(), map);
            PartitionedChunks.Cursor cursor =
                    output.cursorAt(request.partition(), done == 0 ? request.firstChunk() : 0);
            try {
                for (int next = cursor.nextBytes(); next >= 0; next = cursor.nextBytes()) {
                    if (request.endsBefore(bytes, next)) {
                        return new ShufflePage(pieces, done, output.placeOf(cursor));
                    }
                    byte[] chunk = compressor.shrink(cursor.next());
                    pieces.add(new ShufflePage.Piece(map, chunk));
                    bytes += (long) chunk.length + ShufflePage.Piece.OVERHEAD_BYTES;
                }
            } catch (IOException e) {
                drop(request.shuffle(), map, output);
                throw e;
            }
        }
        return new ShufflePage(pieces, request.maps().size(), 0);
    }

    /** For this executor's own use. {@code failed} makes the exception to throw if the output cannot be read. */
    public Iterator<byte[]> chunks(
            int shuffle, int map, int partition, Function<IOException, RuntimeException> failed) {
        try {
            Output output = find(shuffle, map);
            return output.data().chunks(partition, e -> {
                drop(shuffle, map, output);
                return failed.apply(e);
            });
        } catch (IOException e) {
            throw failed.apply(e);
        }
    }

    private Output find(int shuffle, int map) throws IOException {
        Output output = outputs.getOrDefault(shuffle, Map.of()).get(map);
        if (output == null) {
            throw new IOException("the output of map task " + map + " is not there");
        }
        return output;
    }

    /** An output that cannot be read is dropped, so that its recomputation can take its place. */
    private void drop(int shuffle, int map, Output broken) {
        boolean removed;
        synchronized (inMemory) {
            Map<Integer, Output> maps = outputs.get(shuffle);
            removed = maps != null && maps.remove(map, broken);
            if (removed) {
                generation.incrementAndGet();
            }
        }
        if (removed) {
            discard(broken.data());
        }
    }

    private void discard(PartitionedChunks data) {
        Held held = letGo(data);
        if (held != null) {
            budget.release(held.bytes());
        }
        data.delete();
    }

    private void hold(Held held) {
        synchronized (inMemory) {
            inMemory.put(held.data(), held);
            residentBytes.addAndGet(held.bytes());
        }
    }

    private @Nullable Held letGo(PartitionedChunks data) {
        synchronized (inMemory) {
            Held held = inMemory.remove(data);
            if (held != null) {
                residentBytes.addAndGet(-held.bytes());
            }
            return held;
        }
    }

    @Override
    public boolean releaseSome(int sparedRdd) {
        return moveOneToDisk(null);
    }

    /**
     * Earlier shuffles go first. One that fills the memory by itself gives up its newest output, before the garbage
     * collector has gone to the trouble of copying it.
     */
    private boolean moveOneToDisk(@Nullable PartitionedChunks newest) {
        Held leaving;
        synchronized (inMemory) {
            if (inMemory.isEmpty()) {
                return false;
            }
            Held oldest = inMemory.values().iterator().next();
            Held fresh = inMemory.get(newest);
            leaving = fresh != null && fresh.shuffle() == oldest.shuffle() ? fresh : oldest;
            letGo(leaving.data());
        }
        try {
            leaving.data().moveToDisk();
        } catch (IOException e) {
            LOG.warn("Shuffle output stays in memory. {}", e.getMessage());
            hold(leaving);
            return false;
        }
        budget.release(leaving.bytes());
        return true;
    }
}
