package dev.quickmatch.executor;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Values;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.pipeline.ClassCopies;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.ShuffleStore;
import dev.quickmatch.storage.BroadcastStore;
import dev.quickmatch.storage.CacheStore;
import java.util.List;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** What the tasks of one executor share. */
final class Services {
    /** What the JVM and the engine need beside the budget, at most. */
    private static final long RESERVED_BYTES = 300 * Values.MIB;

    final String executorId;
    final Connection<ToDriver> driver;
    final Replies<ToExecutor> driverReplies = new Replies<>();
    final PeerClient peers;
    final LocalFolders folders;
    final FileSystems fileSystems = new FileSystems();
    final MemoryBudget budget;
    final Codecs codecs;
    final ClassCopies copies;
    final ShuffleStore shuffles;
    final CacheStore cache;
    final BroadcastStore broadcasts;
    final boolean fastPaths;
    final boolean compress;
    final long maxBytesInFlight;
    final long maxResultBytes;

    Services(Executor.Setup setup, Connection<ToDriver> driver, @Nullable Network network) {
        Settings settings = setup.settings();
        this.executorId = setup.id();
        this.driver = driver;
        this.folders = setup.folders();
        peers = new PeerClient(network);
        fastPaths = settings.get(Keys.FAST_PATHS);
        compress = settings.get(Keys.SHUFFLE_COMPRESS);
        maxBytesInFlight = settings.get(Keys.MAX_BYTES_IN_FLIGHT);
        maxResultBytes = settings.get(Keys.MAX_RESULT_BYTES);
        budget = new MemoryBudget(budgetBytes(settings), setup.cores());
        codecs = new Codecs(setup.loader(), settings);
        copies = new ClassCopies(fastPaths);
        shuffles = new ShuffleStore(budget);
        cache = new CacheStore(budget, (block, present) -> driver.send(new ToDriver.BlockChanged(block, present)));
        broadcasts = new BroadcastStore(codecs, this::fetchBroadcast);
        // Moving a shuffle to disk loses nothing, so it comes before evicting.
        budget.reclaimFrom(shuffles);
        budget.reclaimFrom(cache);
    }

    private static long budgetBytes(Settings settings) {
        long heap = Runtime.getRuntime().maxMemory();
        long usable = heap - Math.min(RESERVED_BYTES, heap / 3);
        return settings.find(Keys.MEMORY_BUDGET_BYTES)
                .orElse((long) (settings.get(Keys.MEMORY_FRACTION) * (double) usable));
    }

    private List<byte[]> fetchBroadcast(long id) {
        ToExecutor reply =
                Replies.await(driverReplies.ask(number -> driver.send(new ToDriver.NeedBroadcast(number, id))));
        List<byte[]> chunks = ((ToExecutor.BroadcastValue) reply).chunks();
        if (chunks == null) {
            throw Sneaky.rethrow(new SparkException("Broadcast(" + id + ") was used after it was destroyed"));
        }
        return chunks;
    }

    void warnOnce(String message) {
        driver.send(new ToDriver.Warning(message));
    }
}
