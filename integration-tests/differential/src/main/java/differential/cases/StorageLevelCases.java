package differential.cases;

import java.util.List;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.storage.StorageLevel;

/** Storage levels as values. */
final class StorageLevelCases extends Cases {

    StorageLevelCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("StorageLevel NONE", () -> describe(StorageLevel.NONE(), StorageLevels.NONE));
        check("StorageLevel DISK_ONLY", () -> describe(StorageLevel.DISK_ONLY(), StorageLevels.DISK_ONLY));
        check("StorageLevel DISK_ONLY_2", () -> describe(StorageLevel.DISK_ONLY_2(), StorageLevels.DISK_ONLY_2));
        check("StorageLevel DISK_ONLY_3", () -> describe(StorageLevel.DISK_ONLY_3(), StorageLevels.DISK_ONLY_3));
        check("StorageLevel MEMORY_ONLY", () -> describe(StorageLevel.MEMORY_ONLY(), StorageLevels.MEMORY_ONLY));
        check("StorageLevel MEMORY_ONLY_2", () -> describe(StorageLevel.MEMORY_ONLY_2(), StorageLevels.MEMORY_ONLY_2));
        check(
                "StorageLevel MEMORY_ONLY_SER",
                () -> describe(StorageLevel.MEMORY_ONLY_SER(), StorageLevels.MEMORY_ONLY_SER));
        check(
                "StorageLevel MEMORY_ONLY_SER_2",
                () -> describe(StorageLevel.MEMORY_ONLY_SER_2(), StorageLevels.MEMORY_ONLY_SER_2));
        check(
                "StorageLevel MEMORY_AND_DISK",
                () -> describe(StorageLevel.MEMORY_AND_DISK(), StorageLevels.MEMORY_AND_DISK));
        check(
                "StorageLevel MEMORY_AND_DISK_2",
                () -> describe(StorageLevel.MEMORY_AND_DISK_2(), StorageLevels.MEMORY_AND_DISK_2));
        check(
                "StorageLevel MEMORY_AND_DISK_SER",
                () -> describe(StorageLevel.MEMORY_AND_DISK_SER(), StorageLevels.MEMORY_AND_DISK_SER));
        check(
                "StorageLevel MEMORY_AND_DISK_SER_2",
                () -> describe(StorageLevel.MEMORY_AND_DISK_SER_2(), StorageLevels.MEMORY_AND_DISK_SER_2));
        check("StorageLevel OFF_HEAP", () -> describe(StorageLevel.OFF_HEAP(), StorageLevels.OFF_HEAP));
        check(
                "StorageLevel.apply",
                () -> describe(
                        StorageLevel.apply(true, true, false, true, 5),
                        StorageLevels.create(true, true, false, true, 5)));
        check(
                "StorageLevel.apply without off-heap",
                () -> describe(StorageLevel.apply(false, true, false, 2), StorageLevels.MEMORY_ONLY_SER_2));
        check(
                "StorageLevel.apply flags",
                () -> describe(StorageLevel.apply(13, 1), StorageLevels.MEMORY_AND_DISK.clone()));
        check("StorageLevel off-heap and deserialised", () -> StorageLevel.apply(false, true, true, true, 1));
        check(
                "StorageLevel no replicas",
                () -> StorageLevel.apply(true, false, false, 0).isValid());
        check("StorageLevel 40 replicas", () -> StorageLevel.apply(true, false, false, 40));
        check("StorageLevel.fromString", () -> StorageLevel.fromString("MEMORY_AND_DISK_SER_2"));
        check("StorageLevel.fromString unknown", () -> StorageLevel.fromString("memory_only"));
        check(
                "StorageLevel as a record",
                () -> rdd(1, StorageLevel.DISK_ONLY_2())
                        .map(level -> level)
                        .first()
                        .equals(StorageLevel.DISK_ONLY_2()));
    }

    private static List<Object> describe(StorageLevel level, StorageLevel twin) {
        return all(
                level.toString(),
                level.description(),
                level.useDisk(),
                level.useMemory(),
                level.useOffHeap(),
                level.deserialized(),
                level.replication(),
                level.isValid(),
                level.toInt(),
                level.hashCode(),
                level.equals(twin));
    }
}
