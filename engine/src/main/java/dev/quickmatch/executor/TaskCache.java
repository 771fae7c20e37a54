package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.net.Peer;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import dev.quickmatch.storage.CacheStore;
import dev.quickmatch.storage.MissingBlock;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gets cached partitions for one task: from this executor, another or the shared store, or by computing and then storing them. */
final class TaskCache {
    private final Task task;
    private final ExecutorServices services;
    private final TaskResources resources;
    private final TaskAccumulators accumulators;
    private final TaskMetricsCollector metrics;
    private @Nullable Map<BlockId, List<Task.RemoteBlock>> elsewhere;
    private @Nullable MissingBlock miss;

    TaskCache(
            Task task,
            ExecutorServices services,
            TaskResources resources,
            TaskAccumulators accumulators,
            TaskMetricsCollector metrics) {
        this.metrics = metrics;
        this.task = task;
        this.services = services;
        this.resources = resources;
        this.accumulators = accumulators;
    }

    /** What was missed, if anything. The task has failed then, even if the user's code swallowed the exception. */
    @Nullable
    MissingBlock miss() {
        return miss;
    }

    Iterator<@Nullable Object> read(BlockId block, CacheLevel level, Supplier<Iterator<@Nullable Object>> compute) {
        Optional<Iterator<@Nullable Object>> own = services.cache.read(block, resources);
        if (own.isPresent()) {
            metrics.readOwnCache();
        }
        Iterator<@Nullable Object> records = own.or(() -> fetch(block, level))
                .or(() -> services.store.ownFile(block).flatMap(file -> readStored(block, file)))
                .orElseGet(() -> services.store.keeps(level) ? share(block, compute) : store(block, level, compute));
        return CacheStore.isObjects(records) ? records : watched(records);
    }

    private Iterator<@Nullable Object> watched(Iterator<@Nullable Object> records) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return records.hasNext();
                } catch (MissingBlock e) {
                    miss = e;
                    throw e;
                }
            }

            @Override
            public @Nullable Object next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return records.next();
            }
        };
    }

    private Optional<Iterator<@Nullable Object>> fetch(BlockId block, CacheLevel level) {
        if (task.cachedElsewhere().isEmpty()) {
            return Optional.empty();
        }
        if (elsewhere == null) {
            elsewhere = task.cachedElsewhere().stream().collect(Collectors.groupingBy(Task.RemoteBlock::block));
        }
        for (Task.RemoteBlock remote : elsewhere.getOrDefault(block, List.of())) {
            Peer holder = remote.holder();
            Optional<Iterator<byte[]>> chunks =
                    holder.isStored() ? services.store.read(block, holder, resources) : fetchFrom(holder, block);
            if (chunks.isPresent()) {
                metrics.readFrom(
                        holder.isStored() ? List.of() : List.of(holder.address().host()));
                Iterator<@Nullable Object> records = services.codecs.decode(chunks.get());
                return Optional.of(remote.adopt() ? adopt(block, level, records) : records);
            }
        }
        return Optional.empty();
    }

    private Optional<Iterator<byte[]>> fetchFrom(Peer executor, BlockId block) {
        try {
            return Optional.of(services.peers.fetchBlock(executor, block, false));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private Optional<Iterator<@Nullable Object>> readStored(BlockId block, Peer file) {
        return services.store.read(block, file, resources).map(services.codecs::decode);
    }

    private Iterator<@Nullable Object> share(BlockId block, Supplier<Iterator<@Nullable Object>> compute) {
        SharedStoreClient.Written written = null;
        accumulators.beginBlock();
        try {
            written = services.store.cache(block, compute.get(), resources);
        } finally {
            endBlock(block, written != null);
        }
        services.store.announce(block, written);
        return readStored(block, written.file()).orElseThrow(() -> {
            miss = new MissingBlock(block, "its file in the shared store was lost as soon as it was written");
            return miss;
        });
    }

    /** The updates are sent before there is a replica or a known file, which could outlive this executor. */
    private void endBlock(BlockId block, boolean cached) {
        List<byte[]> updates = accumulators.endBlock(cached);
        if (!updates.isEmpty()) {
            services.driver.send(new ToDriver.BlockComputed(task.id(), block, updates));
        }
    }

    private Iterator<@Nullable Object> adopt(BlockId block, CacheLevel level, Iterator<@Nullable Object> fetched) {
        try {
            return services.cache
                    .store(block, level, watched(fetched), resources)
                    .records();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    private Iterator<@Nullable Object> store(
            BlockId block, CacheLevel level, Supplier<Iterator<@Nullable Object>> compute) {
        CacheStore.Stored stored = null;
        accumulators.beginBlock();
        try {
            stored = services.cache.store(block, level, compute.get(), resources);
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        } finally {
            endBlock(block, stored != null && stored.cached());
        }
        if (stored.cached()) {
            replicate(block, level);
        } else {
            services.warnOnce("Partitions of RDD " + block.rdd()
                    + " do not fit in memory, and will be recomputed on each use."
                    + " Persist it with MEMORY_AND_DISK, or give executors more memory.");
        }
        return stored.records();
    }

    private void replicate(BlockId block, CacheLevel level) {
        int missing = level.replicas() - 1;
        for (Iterator<Peer> targets = task.replicaTargets().iterator(); missing > 0 && targets.hasNext(); ) {
            if (services.peers.replicate(targets.next(), block, level, requireNonNull(services.self))) {
                missing--;
            }
        }
        if (missing > 0) {
            services.warnOnce("Partitions of RDD " + block.rdd() + " have fewer than " + level.replicas()
                    + " replicas, because too few executors could take one.");
        }
    }
}
