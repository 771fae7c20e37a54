package dev.quickmatch.config;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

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

    static List<Setting<?>> all() {
        return List.of(
                RDD_COMPRESS,
                OFF_HEAP_BYTES,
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
