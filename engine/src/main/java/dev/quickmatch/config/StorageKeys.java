package dev.quickmatch.config;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The settings of cached partitions and broadcasts. */
public final class StorageKeys {
    public static final Setting<Boolean> RDD_COMPRESS = new Setting<>(
            "spark.rdd.compress",
            "false",
            Values::bool,
            "Whether partitions that are cached serialised or on disk are compressed.");
    public static final Setting<Long> OFF_HEAP_BYTES = new Setting<>(
            "spark.memory.offHeap.size",
            null,
            text -> Values.bytes(text, 1),
            "The most that an executor's OFF_HEAP partitions take, which is added to its container. If unset, they take up to 128m of the overhead.");
    public static final Setting<String> BLOCK_STORE = new Setting<>(
            "spark.externalBlockStore.url",
            null,
            String::strip,
            "A folder on any Hadoop file system, in which OFF_HEAP partitions outlive their executors.");
    public static final Setting<List<String>> BLOCK_STORE_FOLDER = new Setting<>(
            "spark.externalBlockStore.baseDir",
            "",
            Values::list,
            "A folder to use under that URL. Of a list, the first is used.");
    public static final Setting<String> FALLBACK_STORE = new Setting<>(
            "spark.storage.decommission.fallbackStorage.path",
            null,
            String::strip,
            "A folder on any Hadoop file system, to which a leaving executor hands what it holds; other executors if unset.");
    private static final Setting<Boolean> DECOMMISSION = new Setting<>(
            "spark.decommission.enabled",
            "true",
            Values::bool,
            "Whether an executor that is idle, drained or warned of preemption hands its data over, and leaves.");
    private static final Setting<Boolean> STORAGE_DECOMMISSION = new Setting<>(
            "spark.storage.decommission.enabled",
            "true",
            Values::bool,
            "If false, as with spark.decommission.enabled.");
    public static final Setting<Boolean> BROADCAST_COMPRESS = new Setting<>(
            "spark.broadcast.compress", "true", Values::bool, "Whether broadcasts and added files travel compressed.");
    public static final Setting<Integer> BROADCAST_PIECE_BYTES = new Setting<>(
            "spark.broadcast.blockSize",
            "4m",
            StorageKeys::pieceBytes,
            "The size of the pieces in which broadcasts and added files travel.");
    public static final Setting<Boolean> ENCRYPT = new Setting<>(
            "spark.io.encryption.enabled",
            "false",
            Values::bool,
            "Whether spills, shuffles, cached partitions and broadcasts are encrypted on local disks, and connections too.");
    public static final Setting<String> CHECKPOINT_DIR = new Setting<>(
            "spark.checkpoint.dir",
            null,
            text -> text,
            "The folder for checkpoints, until setCheckpointDir names another.");
    public static final Setting<Boolean> CLEAN_CHECKPOINTS = new Setting<>(
            "spark.cleaner.referenceTracking.cleanCheckpoints",
            "false",
            Values::bool,
            "Whether a checkpoint's files are deleted when the program can no longer reach its RDD.");
    public static final Setting<Duration> PERIODIC_GC = new Setting<>(
            "spark.cleaner.periodicGC.interval",
            "30min",
            text -> Values.duration(text, TimeUnit.SECONDS),
            "How often the driver collects garbage, to find the shuffles, blocks and broadcasts that are no longer needed.");

    private StorageKeys() {}

    /** Whether leaving executors hand their data over. The one executor of a local master never leaves. */
    public static boolean handsOver(Settings settings) {
        return settings.get(DECOMMISSION)
                && settings.get(STORAGE_DECOMMISSION)
                && !(settings.get(Keys.MASTER) instanceof Master.Local);
    }

    /** Whether the user has asked for hand-overs, and so expects cached objects to be serialised. */
    public static boolean asksForHandOvers(Settings settings) {
        return Stream.of(DECOMMISSION, STORAGE_DECOMMISSION, FALLBACK_STORE)
                .anyMatch(setting -> settings.given(setting).isPresent());
    }

    /** The folder for {@code OFF_HEAP} partitions, if they are to be shared. */
    public static Optional<String> blockStore(Settings settings) {
        List<String> folders = settings.get(BLOCK_STORE_FOLDER);
        return settings.find(BLOCK_STORE)
                .filter(url -> !url.isEmpty())
                .map(url -> folders.isEmpty() ? url : url + "/" + folders.get(0));
    }

    /** The folder for hand-overs, if they do not go to other executors. */
    public static Optional<String> fallbackStore(Settings settings) {
        return settings.find(FALLBACK_STORE).filter(url -> !url.isEmpty() && handsOver(settings));
    }

    static List<Setting<?>> all() {
        return List.of(
                RDD_COMPRESS,
                OFF_HEAP_BYTES,
                BLOCK_STORE,
                BLOCK_STORE_FOLDER,
                FALLBACK_STORE,
                DECOMMISSION,
                STORAGE_DECOMMISSION,
                BROADCAST_COMPRESS,
                BROADCAST_PIECE_BYTES,
                ENCRYPT,
                CHECKPOINT_DIR,
                CLEAN_CHECKPOINTS,
                PERIODIC_GC);
    }

    private static int pieceBytes(String text) {
        long bytes = Values.bytes(text, Values.KIB);
        if (bytes < Values.KIB || bytes > 64 * Values.MIB) {
            throw new IllegalArgumentException("expected a size from 1k to 64m");
        }
        return (int) bytes;
    }
}
