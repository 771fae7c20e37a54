package dev.quickmatch.shuffle;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.memory.MemoryBudget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The map outputs that one executor holds. The newest stay in memory until something else needs it. Safe for any thread. */
public final class ShuffleStore implements MemoryBudget.Reclaimable {
    private static final Logger LOG = LoggerFactory.getLogger(ShuffleStore.class);

    /** Users' own objects cannot reclaim memory, so finished outputs never keep much of it. */
    private static final int BUDGET_PER_RESIDENT_BYTE = 3;

    private final MemoryBudget budget;
    private final AtomicLong residentBytes = new AtomicLong();
    private final Map<Integer, Map<Integer, Blocks>> outputs = new ConcurrentHashMap<>();

    /** The bytes of the budget that each output in memory holds, oldest first. Guarded by itself. */
    private final Map<Blocks, Long> inMemory = new LinkedHashMap<>();

    public ShuffleStore(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Keeps a map task's output. An earlier attempt's stays, since a reducer may be halfway through it. */
    public void put(int shuffle, int map, PartitionedWriter writer) {
        Blocks blocks = writer.finish();
        synchronized (inMemory) {
            if (outputs.computeIfAbsent(shuffle, absent -> new ConcurrentHashMap<>())
                            .putIfAbsent(map, blocks)
                    == null) {
                long bytes = writer.take();
                if (bytes > 0) {
                    hold(blocks, bytes);
                }
            }
        }
        boolean moved = true;
        while (moved && residentBytes.get() > budget.totalBytes() / BUDGET_PER_RESIDENT_BYTE) {
            moved = releaseSome(MemoryBudget.NO_DATASET);
        }
    }

    public void remove(int shuffle) {
        Map<Integer, Blocks> removed = outputs.remove(shuffle);
        if (removed != null) {
            removed.values().forEach(this::discard);
        }
    }

    /** Answers another executor's reducer. */
    public ShufflePage page(ShufflePage.Request request, ChunkCompressor compressor) throws IOException {
        List<ShufflePage.Piece> pieces = new ArrayList<>();
        long bytes = 0;
        for (int done = 0; done < request.maps().size(); done++) {
            int map = request.maps().get(done);
            List<Chunk> chunks = chunks(request.shuffle(), map, request.partition());
            for (int i = done == 0 ? request.firstChunk() : 0; i < chunks.size(); i++) {
                if (bytes >= request.maxBytes()) {
                    return new ShufflePage(pieces, done, i);
                }
                byte[] chunk = compressor.shrink(load(request.shuffle(), map, chunks.get(i)));
                pieces.add(new ShufflePage.Piece(map, chunk));
                bytes += chunk.length;
            }
        }
        return new ShufflePage(pieces, request.maps().size(), 0);
    }

    List<Chunk> chunks(int shuffle, int map, int partition) throws IOException {
        Blocks blocks = outputs.getOrDefault(shuffle, Map.of()).get(map);
        if (blocks == null) {
            throw new IOException("the output of map task " + map + " is not there");
        }
        return blocks.chunks(partition);
    }

    /** An output that cannot be read is dropped, so that its recomputation can take its place. */
    byte[] load(int shuffle, int map, Chunk chunk) throws IOException {
        try {
            return chunk.load();
        } catch (IOException e) {
            Map<Integer, Blocks> maps = outputs.get(shuffle);
            Blocks broken = maps == null ? null : maps.remove(map);
            if (broken != null) {
                discard(broken);
            }
            throw e;
        }
    }

    private void discard(Blocks blocks) {
        budget.release(letGo(blocks));
        blocks.delete();
    }

    private void hold(Blocks blocks, long bytes) {
        synchronized (inMemory) {
            inMemory.put(blocks, bytes);
            residentBytes.addAndGet(bytes);
        }
    }

    /** Returns the bytes that the output held. */
    private long letGo(Blocks blocks) {
        synchronized (inMemory) {
            long bytes = Objects.requireNonNullElse(inMemory.remove(blocks), 0L);
            residentBytes.addAndGet(-bytes);
            return bytes;
        }
    }

    @Override
    public boolean releaseSome(int sparedDataset) {
        Blocks oldest;
        long bytes;
        synchronized (inMemory) {
            if (inMemory.isEmpty()) {
                return false;
            }
            oldest = inMemory.keySet().iterator().next();
            bytes = letGo(oldest);
        }
        try {
            oldest.moveToDisk();
        } catch (IOException e) {
            LOG.warn("Shuffle output stays in memory. {}", e.getMessage());
            hold(oldest, bytes);
            return false;
        }
        budget.release(bytes);
        return true;
    }
}
