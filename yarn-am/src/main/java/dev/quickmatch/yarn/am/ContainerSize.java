package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Values;
import dev.quickmatch.config.YarnKeys;
import org.apache.hadoop.yarn.api.records.Resource;

/**
 * What one JVM asks of YARN.
 *
 * @param origin what the user can change it with, for messages
 */
public record ContainerSize(String origin, long heapMib, long overheadMib, int cores) {
    private static final long LEAST_OVERHEAD_MIB = 384;
    private static final int HEAP_PER_OVERHEAD = 10;

    /** An ApplicationMaster that hosts no driver. */
    public static final ContainerSize CLIENT_MODE_MASTER =
            new ContainerSize("The ApplicationMaster's heap of", 512, LEAST_OVERHEAD_MIB, 1);

    public static ContainerSize executor(Settings settings) {
        long heapMib = settings.get(Keys.EXECUTOR_MEMORY_MIB);
        long overheadMib = overheadMib(settings, YarnKeys.EXECUTOR_OVERHEAD_MIB, heapMib)
                + settings.find(StorageKeys.OFF_HEAP_BYTES).orElse(0L) / Values.MIB;
        return new ContainerSize("--executor-memory", heapMib, overheadMib, settings.get(Keys.EXECUTOR_CORES));
    }

    public static ContainerSize driver(Settings settings) {
        long heapMib = settings.get(Keys.DRIVER_MEMORY_MIB);
        long overheadMib = overheadMib(settings, YarnKeys.DRIVER_OVERHEAD_MIB, heapMib);
        return new ContainerSize("--driver-memory", heapMib, overheadMib, 1);
    }

    private static long overheadMib(Settings settings, Setting<Long> setting, long heapMib) {
        return settings.find(setting).orElse(Math.max(LEAST_OVERHEAD_MIB, heapMib / HEAP_PER_OVERHEAD));
    }

    public Resource resource() {
        return Resource.newInstance(heapMib + overheadMib, cores);
    }

    /** Throws {@link UsageException} if such a container could never be granted under {@code authority}'s limit. */
    public void requireWithin(Resource limit, String authority) {
        if (heapMib + overheadMib > limit.getMemorySize()) {
            throw new UsageException(origin + " " + format(heapMib) + " and " + format(overheadMib)
                    + " of overhead need a container of " + format(heapMib + overheadMib) + ", but " + authority
                    + " allows " + format(limit.getMemorySize()) + " at most.");
        }
        if (cores > limit.getVirtualCores()) {
            throw new UsageException("--executor-cores is " + cores + ", but " + authority + " allows "
                    + limit.getVirtualCores() + " in a container at most.");
        }
    }

    private static String format(long mib) {
        return Values.formatBytes(mib * Values.MIB);
    }
}
