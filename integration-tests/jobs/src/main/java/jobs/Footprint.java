package jobs;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;

/** What this JVM holds. */
final class Footprint {
    private Footprint() {}

    /** Lines of {@code PREFIX.WHAT=NUMBER}. */
    static String describe(String prefix) {
        long openFiles = ManagementFactory.getPlatformMXBean(UnixOperatingSystemMXBean.class)
                .getOpenFileDescriptorCount();
        return prefix + ".heap=" + liveHeapBytes() + "\n"
                + prefix + ".threads=" + ManagementFactory.getThreadMXBean().getThreadCount() + "\n"
                + prefix + ".openFiles=" + openFiles + "\n";
    }

    static long liveHeapBytes() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}
