package dev.quickmatch.executor;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.Values;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Peer;
import dev.quickmatch.pipeline.ClassCopies;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.ShufflePage;
import dev.quickmatch.shuffle.ShuffleStore;
import dev.quickmatch.shuffle.Workspace;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.BroadcastStore;
import dev.quickmatch.storage.CacheLevel;
import dev.quickmatch.storage.CacheStore;
import dev.quickmatch.storage.PieceStore;
import java.io.IOException;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What the tasks of one executor share. */
final class ExecutorServices {
    /** What the JVM and the engine need beside the budget, at most. */
    private static final long RESERVED_BYTES = 300 * Values.MIB;

    private static final long DEFAULT_OFF_HEAP_BYTES = 128 * Values.MIB;
    private static final int SERVER_THREADS = 4;

    final String executorId;

    /** Null if there are no other executors. */
    final @Nullable Peer self;

    final Settings settings;
    final int slots;
    final ExecutorService serverThreads = Executors.newFixedThreadPool(SERVER_THREADS, new DaemonThreads("blocks"));
    final ExecutorService replicaThreads = Executors.newFixedThreadPool(SERVER_THREADS, new DaemonThreads("replicas"));
    final PieceFetcher pieceFetcher = new PieceFetcher(this);
    final AddedFiles addedFiles = new AddedFiles(this);
    final SharedStoreClient store = new SharedStoreClient(this);
    final GcClock gcClock = new GcClock();
    final PieceStore pieces;
    final CacheStore.Use cacheCapacity;
    final Connection<ToDriver> driver;
    final PendingReplies<ToExecutor> driverReplies = new PendingReplies<>();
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

    ExecutorServices(
            Executor.Setup setup, Connection<ToDriver> driver, @Nullable Network network, @Nullable Peer self) {
        settings = setup.settings();
        slots = settings.slots(setup.cores());
        this.self = self;
        this.executorId = setup.id();
        this.driver = driver;
        this.folders = setup.folders();
        peers = new PeerClient(network);
        fastPaths = settings.get(Keys.FAST_PATHS);
        compress = settings.get(Keys.SHUFFLE_COMPRESS);
        maxBytesInFlight = settings.get(Keys.MAX_BYTES_IN_FLIGHT);
        maxResultBytes = settings.get(Keys.MAX_RESULT_BYTES);
        budget = new MemoryBudget(budgetBytes(settings), slots);
        codecs = new Codecs(setup.loader(), settings);
        copies = new ClassCopies(fastPaths);
        shuffles = new ShuffleStore(budget);
        cacheCapacity = new CacheStore.Use(
                budget.totalBytes(), settings.find(StorageKeys.OFF_HEAP_BYTES).orElse(DEFAULT_OFF_HEAP_BYTES));
        cache = new CacheStore(
                new CacheStore.Setup(
                        budget, codecs, folders, settings.get(StorageKeys.RDD_COMPRESS), cacheCapacity.offHeapBytes()),
                (block, size, use) -> driver.send(new ToDriver.BlockChanged(block, size, use)));
        pieces = new PieceStore(budget);
        broadcasts = new BroadcastStore(codecs, budget, pieceFetcher::piece);
        // What is cheapest to lose goes first: broadcast pieces, which the driver has too, then map outputs, which move
        // to disk, then the least recently used cached partitions.
        budget.reclaimFrom(pieces);
        budget.reclaimFrom(shuffles);
        budget.reclaimFrom(cache);
    }

    private static long budgetBytes(Settings settings) {
        long heap = Runtime.getRuntime().maxMemory();
        long usable = heap - Math.min(RESERVED_BYTES, heap / 3);
        return settings.find(Keys.MEMORY_BUDGET_BYTES)
                .orElse((long) (settings.get(Keys.MEMORY_FRACTION) * (double) usable));
    }

    Workspace workspace(TaskResources resources, Runnable killCheck) {
        return new Workspace(resources, budget.structureLimit(), codecs, folders, compress, fastPaths, killCheck);
    }

    CompletableFuture<ShufflePage> fetchPage(Peer holder, ShufflePage.Request request) {
        return holder.isStored() ? store.fetch(holder, request) : peers.fetch(holder, request);
    }

    /** Fetches another executor's cached partition, and keeps it too. */
    void copyBlock(BlockId block, CacheLevel level, Peer holder, boolean lossless) throws IOException {
        try (TaskResources resources = new TaskResources(budget)) {
            Iterator<byte[]> chunks = peers.fetchBlock(holder, block, lossless);
            if (!cache.store(block, level, codecs.decode(chunks), resources).cached()) {
                throw new IOException("there is no memory for it");
            }
        }
    }

    /** {@code question} is given the number that the answer will carry. */
    ToExecutor askDriver(LongFunction<ToDriver> question) {
        return PendingReplies.await(driverReplies.ask(number -> driver.send(question.apply(number))));
    }

    void warnOnce(String message) {
        driver.send(new ToDriver.Warning(message));
    }
}
