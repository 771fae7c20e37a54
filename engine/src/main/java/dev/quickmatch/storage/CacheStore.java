package dev.quickmatch.storage;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.LosslessCopyCheck;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The partitions that one executor caches. Under pressure the least recently used leaves memory first, for the disk if
 * its level allows. Safe for any thread.
 */
public final class CacheStore implements MemoryBudget.Reclaimable {
    private static final Logger LOG = LoggerFactory.getLogger(CacheStore.class);
    private static final int PAGE_BYTES = 1 << 20;

    /** {@code compress} is for encoded partitions. */
    public record Setup(
            MemoryBudget budget, Codecs codecs, LocalFolders folders, boolean compress, long offHeapLimit) {}

    /** The memory that all cached partitions take. */
    public record Use(long heapBytes, long offHeapBytes) {}

    /** What one partition takes. */
    public record Size(long memoryBytes, long diskBytes) {}

    /** Told of each change while the store is locked, so in the order of the changes. Must not block. */
    public interface Listener {
        /** {@code size} is null if the block has left. */
        void changed(BlockId block, @Nullable Size size, Use use);
    }

    /** All records of a partition, and whether it is now cached. */
    public record Stored(Iterator<@Nullable Object> records, boolean cached) {}

    private static final class Block {
        final CacheLevel level;
        final BlockContent content;
        final boolean inMemory;
        final long bytes;
        int readers;

        /** No longer in the store. Its last reader frees it. */
        boolean retired;

        Block(CacheLevel level, BlockContent content, boolean inMemory, long bytes) {
            this.level = level;
            this.content = content;
            this.inMemory = inMemory;
            this.bytes = bytes;
        }

        boolean isOffHeap() {
            return content instanceof EncodedContent encoded && encoded.isOffHeap();
        }
    }

    final AtomicLong offHeapBytes = new AtomicLong();

    private final Setup setup;
    private final Listener listener;
    private final Map<BlockId, Block> blocks = new HashMap<>();

    /** The blocks that could leave memory, the least recently used first. */
    private final Set<BlockId> inMemory = new LinkedHashSet<>();

    private long heapBytes;

    public CacheStore(Setup setup, Listener listener) {
        this.setup = setup;
        this.listener = listener;
    }

    /** The block's records, if it is here. It stays in memory until they end or {@code reader} closes. */
    public Optional<Iterator<@Nullable Object>> read(BlockId id, TaskResources reader) {
        return pin(id, reader).map(pin -> pin.block().content.records(0, pin::close));
    }

    /** Whether the records come from objects in memory, so that reading them cannot throw {@link MissingBlock}. */
    public static boolean isObjects(Iterator<@Nullable Object> records) {
        return records instanceof ObjectContent.Cursor;
    }

    /** Part of a block for another executor, beginning with the record at index {@code from}. If {@code lossless}, it throws for an object that might lose something in a copy. */
    public Optional<BlockPage> page(BlockId id, long from, boolean lossless) {
        try (TaskResources reader = new TaskResources(setup.budget())) {
            return pin(id, reader).map(pin -> pageOf(pin.block().content, from, lossless));
        }
    }

    private BlockPage pageOf(BlockContent content, long from, boolean lossless) {
        Optional<BlockPage> stored =
                content instanceof EncodedContent encoded ? encoded.page(from, PAGE_BYTES) : Optional.empty();
        return stored.orElseGet(() -> {
            Iterator<@Nullable Object> records = content.records(from, () -> {});
            List<byte[]> chunks = new ArrayList<>();
            ChunkWriter writer = setup.codecs().newEncoder().newWriter(PAGE_BYTES, chunks::add);
            LosslessCopyCheck check = new LosslessCopyCheck(setup.codecs());
            long count = 0;
            for (; chunks.isEmpty() && records.hasNext(); count++) {
                Object record = records.next();
                if (lossless && !check.isLossless(record)) {
                    throw new UsageException(
                            "a cached " + requireNonNull(record).getClass().getName()
                                    + " might lose something in a copy. Set spark.decommission.enabled=true to copy it anyway");
                }
                writer.write(record);
            }
            writer.flush();
            return new BlockPage(chunks, count, !records.hasNext());
        });
    }

    /** Caches the records if they fit, and returns them all either way. */
    public Stored store(BlockId id, CacheLevel level, Iterator<@Nullable Object> records, TaskResources task)
            throws IOException {
        BlockWriter writer = task.closeAtEnd(new BlockWriter(id, level, this, setup, task));
        boolean whole;
        try {
            whole = writer.fill(records);
        } catch (Throwable e) {
            writer.close();
            throw e;
        }
        task.checkNothingLost();
        if (!whole) {
            return new Stored(Iterators.concat(writer.content().records(0, writer::close), records), false);
        }
        synchronized (this) {
            if (!blocks.containsKey(id)) {
                put(id, new Block(level, writer.take(), !writer.isOnDisk(), writer.takeBytes()));
            }
            writer.close();
            return new Stored(read(id, task).orElseThrow(), true);
        }
    }

    public synchronized void remove(int rdd) {
        blocks.keySet().stream().filter(id -> id.rdd() == rdd).toList().forEach(this::drop);
    }

    /** Frees everything, without telling the listener. */
    public synchronized void clear() {
        blocks.values().forEach(this::retire);
        blocks.clear();
        inMemory.clear();
    }

    @Override
    public boolean releaseSome(int sparedRdd) {
        return evictOne(sparedRdd, false);
    }

    boolean makeRoomOffHeap(int bytes, int sparedRdd) {
        while (offHeapBytes.get() + bytes > setup.offHeapLimit()) {
            if (!evictOne(sparedRdd, true)) {
                return false;
            }
        }
        return true;
    }

    synchronized void drop(BlockId id) {
        Block block = blocks.remove(id);
        if (block != null) {
            inMemory.remove(id);
            retire(block);
            listener.changed(id, null, use());
        }
    }

    private boolean evictOne(int sparedRdd, boolean onlyOffHeap) {
        BlockId id;
        Pin pin;
        synchronized (this) {
            id = inMemory.stream()
                    .filter(candidate -> {
                        Block block = requireNonNull(blocks.get(candidate));
                        return candidate.rdd() != sparedRdd
                                && block.readers == 0
                                && (!onlyOffHeap || block.isOffHeap());
                    })
                    .findFirst()
                    .orElse(null);
            if (id == null) {
                return false;
            }
            Block block = requireNonNull(blocks.get(id));
            if (!block.level.disk()) {
                drop(id);
                return true;
            }
            pin = new Pin(block, new TaskResources(setup.budget()));
        }
        try (pin) {
            moveToDisk(id, pin.block(), pin.reader);
        }
        return true;
    }

    /** Writes without the lock, so that other tasks and the driver's messages do not wait for the disk. */
    private void moveToDisk(BlockId id, Block block, TaskResources resources) {
        try (BlockWriter writer = new BlockWriter(id, block.level, this, setup, resources)) {
            writer.copyToDisk(block.content);
            synchronized (this) {
                if (!block.retired) {
                    inMemory.remove(id);
                    retire(block);
                    put(id, new Block(block.level, writer.take(), false, 0));
                }
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn(
                    "Partition {} of RDD {} leaves the cache, as it cannot go to disk. {}",
                    id.partition(),
                    id.rdd(),
                    e.getMessage());
            drop(id);
        }
    }

    private void put(BlockId id, Block block) {
        blocks.put(id, block);
        if (block.inMemory) {
            inMemory.add(id);
            heapBytes += block.isOffHeap() ? 0 : block.bytes;
        }
        long encoded = block.content instanceof EncodedContent chunks ? chunks.bytes() : 0;
        listener.changed(id, block.inMemory ? new Size(block.bytes, 0) : new Size(0, encoded), use());
    }

    private void retire(Block block) {
        block.retired = true;
        heapBytes -= block.isOffHeap() ? 0 : block.bytes;
        freeIfUnused(block);
    }

    private void freeIfUnused(Block block) {
        if (block.retired && block.readers == 0) {
            block.content.free();
            setup.budget().release(block.bytes);
        }
    }

    private Use use() {
        return new Use(heapBytes, offHeapBytes.get());
    }

    private synchronized Optional<Pin> pin(BlockId id, TaskResources reader) {
        Block block = blocks.get(id);
        if (block == null) {
            return Optional.empty();
        }
        if (inMemory.remove(id)) {
            inMemory.add(id);
        }
        return Optional.of(reader.closeAtEnd(new Pin(block, reader)));
    }

    /** One reader's hold on a block. Made while the store is locked. */
    private final class Pin implements AutoCloseable {
        private final TaskResources reader;
        private @Nullable Block held;

        Pin(Block block, TaskResources reader) {
            this.reader = reader;
            held = block;
            block.readers++;
        }

        Block block() {
            return requireNonNull(held);
        }

        @Override
        public void close() {
            synchronized (CacheStore.this) {
                if (held != null) {
                    held.readers--;
                    freeIfUnused(held);
                    held = null;
                }
            }
            reader.forget(this);
        }
    }
}
