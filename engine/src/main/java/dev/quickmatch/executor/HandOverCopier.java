package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.net.Peer;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.OutputPage;
import dev.quickmatch.shuffle.PartitionedWriter;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.BlockPage;
import dev.quickmatch.storage.CacheLevel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one {@link ToExecutor.HandOver}. It only copies: the originals stay until their executor leaves, so one
 * that is cut short loses nothing.
 */
final class HandOverCopier implements Runnable {
    private final ToExecutor.HandOver order;
    private final ExecutorServices services;
    private final Map<Integer, Peer> holders = new HashMap<>();
    private @Nullable String failure;

    private interface Step {
        void run() throws IOException;
    }

    HandOverCopier(ToExecutor.HandOver order, ExecutorServices services) {
        this.order = order;
        this.services = services;
    }

    /** Map outputs go first, since they are the costlier to lose. */
    @Override
    public void run() {
        Thread.currentThread().setContextClassLoader(services.codecs.loader());
        boolean toStore = order.from().equals(services.self);
        order.maps()
                .forEach((shuffle, maps) ->
                        attempt(() -> holders.put(shuffle, toStore ? store(shuffle, maps) : fetch(shuffle, maps))));
        order.blocks().forEach((block, level) -> attempt(toStore ? () -> store(block) : () -> fetch(block, level)));
        services.driver.send(new ToDriver.HandedOver(order.id(), holders, failure));
    }

    /** Encoding a partition runs the program's code, which may throw anything. */
    private void attempt(Step step) {
        try {
            step.run();
        } catch (Throwable e) {
            failure = failure != null ? failure : e.toString();
        }
    }

    private Peer store(int shuffle, List<Integer> maps) throws IOException {
        int partitions = services.shuffles.partitions(shuffle, maps.get(0));
        return services.store
                .handOver("shuffle-" + shuffle, (out, compressor) -> {
                    for (int partition = 0; partition < partitions; partition++) {
                        for (int map : maps) {
                            Iterator<byte[]> chunks =
                                    services.shuffles.chunks(shuffle, map, partition, UncheckedIOException::new);
                            while (chunks.hasNext()) {
                                out.add(map, compressor.shrink(chunks.next()));
                            }
                        }
                        out.endPartition();
                    }
                })
                .file();
    }

    private void store(BlockId block) throws IOException {
        services.store.announce(block, services.store.handOver(SharedStoreClient.nameOf(block), (out, compressor) -> {
            BlockPage page;
            long records = 0;
            do {
                page = services.cache
                        .page(block, records, false)
                        .orElseThrow(() -> new IOException("a partition was evicted"));
                for (byte[] chunk : page.chunks()) {
                    out.add(0, compressor.shrink(chunk));
                }
                records += page.records();
            } while (!page.last());
            out.endPartition();
        }));
    }

    private Peer fetch(int shuffle, List<Integer> maps) {
        for (int map : maps) {
            try (TaskResources resources = new TaskResources(services.budget)) {
                OutputPage page = services.peers.fetchOutput(order.from(), shuffle, map, 0, 0);
                PartitionedWriter writer =
                        PartitionedWriter.open(services.workspace(resources, () -> {}), page.partitions());
                while (true) {
                    page.pieces().forEach(piece -> writer.addChunk(piece.partition(), piece.chunk()));
                    if (page.nextPartition() == page.partitions()) {
                        break;
                    }
                    page = services.peers.fetchOutput(
                            order.from(), shuffle, map, page.nextPartition(), page.nextPlace());
                }
                services.shuffles.adopt(shuffle, map, writer);
            }
        }
        return requireNonNull(services.self);
    }

    /** Once half of the memory is taken, the partition goes to disk, so that it evicts none of this executor's own. */
    private void fetch(BlockId block, CacheLevel level) throws IOException {
        services.addedFiles.fetchPending();
        boolean lossless = !level.disk() && !StorageKeys.asksForHandOvers(services.settings);
        boolean hasRoom = services.budget.usedBytes() < services.budget.totalBytes() / 2;
        services.copyBlock(
                block,
                hasRoom ? level.withDisk() : new CacheLevel(true, false, false, false, 1),
                order.from(),
                lossless);
    }
}
