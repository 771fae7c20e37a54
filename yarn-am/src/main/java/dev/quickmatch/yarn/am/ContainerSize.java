package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.PythonKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Values;
import dev.quickmatch.config.YarnKeys;
import org.apache.hadoop.yarn.api.records.Resource;

/** What one JVM asks of YARN. */
public record ContainerSize(Origin origin, long heapMib, long overheadMib, int cores) {
    /** What the user changes each figure with, for messages. */
    public record Origin(String heap, String overhead, String cores) {}

    public static ContainerSize executor(Settings settings) {
        long heapMib = settings.get(Keys.EXECUTOR_MEMORY_MIB);
        long overheadMib = settings.find(YarnKeys.EXECUTOR_OVERHEAD_MIB)
                .orElse(share(
                        heapMib, settings, YarnKeys.EXECUTOR_OVERHEAD_FACTOR, YarnKeys.EXECUTOR_LEAST_OVERHEAD_MIB));
        return new ContainerSize(
                new Origin("--executor-memory", YarnKeys.EXECUTOR_OVERHEAD_MIB.key(), "--executor-cores"),
                heapMib,
                overheadMib
                        + settings.find(StorageKeys.OFF_HEAP_BYTES).orElse(0L) / Values.MIB
                        + PythonKeys.executorMib(settings),
                settings.get(Keys.EXECUTOR_CORES));
    }

    /** An ApplicationMaster that hosts the driver. */
    public static ContainerSize driver(Settings settings) {
        long heapMib = settings.get(Keys.DRIVER_MEMORY_MIB);
        return new ContainerSize(
                new Origin("--driver-memory", YarnKeys.DRIVER_OVERHEAD_MIB.key(), "--driver-cores"),
                heapMib,
                settings.find(YarnKeys.DRIVER_OVERHEAD_MIB).orElse(driversShare(heapMib, settings)),
                settings.get(YarnKeys.DRIVER_CORES));
    }

    /** An ApplicationMaster that hosts none. */
    public static ContainerSize clientModeMaster(Settings settings) {
        long heapMib = settings.get(YarnKeys.MASTER_MEMORY_MIB);
        return new ContainerSize(
                new Origin(
                        YarnKeys.MASTER_MEMORY_MIB.key(),
                        YarnKeys.MASTER_OVERHEAD_MIB.key(),
                        YarnKeys.MASTER_CORES.key()),
                heapMib,
                settings.find(YarnKeys.MASTER_OVERHEAD_MIB).orElse(driversShare(heapMib, settings)),
                settings.get(YarnKeys.MASTER_CORES));
    }

    private static long driversShare(long heapMib, Settings settings) {
        return share(heapMib, settings, YarnKeys.DRIVER_OVERHEAD_FACTOR, YarnKeys.DRIVER_LEAST_OVERHEAD_MIB);
    }

    private static long share(long heapMib, Settings settings, Setting<Double> factor, Setting<Long> leastMib) {
        return Math.max(settings.get(leastMib), (long) (heapMib * settings.get(factor)));
    }

    public long totalMib() {
        return heapMib + overheadMib;
    }

    public Resource resource() {
        return Resource.newInstance(totalMib(), cores);
    }

    /** Throws {@link UsageException} if such a container could never be granted under {@code authority}'s limit. */
    public void requireWithin(Resource limit, String authority) {
        if (totalMib() > limit.getMemorySize()) {
            throw new UsageException(describeMemory() + ", but " + authority + " allows "
                    + formatMib(limit.getMemorySize()) + " at most.");
        }
        if (cores > limit.getVirtualCores()) {
            throw new UsageException(origin.cores() + " is " + cores + ", but " + authority + " allows "
                    + limit.getVirtualCores() + " in a container at most.");
        }
    }

    /** The sum, as the start of a sentence. */
    public String describeMemory() {
        return origin.heap() + " " + formatMib(heapMib) + " and " + formatMib(overheadMib)
                + " of overhead need a container of " + formatMib(totalMib());
    }

    public static String formatMib(long mib) {
        return Values.formatBytes(mib * Values.MIB);
    }
}
