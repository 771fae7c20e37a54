package org.apache.spark.storage;

import dev.quickmatch.base.Internal;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.storage.CacheLevel;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a persisted RDD's partitions are kept, in what form, and on how many executors. Equal levels are one object.
 */
public class StorageLevel implements Externalizable, Cloneable {
    private static final long serialVersionUID = 1L;
    private static final int DISK = 8;
    private static final int MEMORY = 4;
    private static final int OUTSIDE_HEAP = 2;
    private static final int OBJECTS = 1;
    private static final Map<StorageLevel, StorageLevel> KNOWN = new ConcurrentHashMap<>();

    private int flags;
    private int replication;

    /** For Java serialisation. */
    public StorageLevel() {
        this(DISK, 1);
    }

    public StorageLevel(int flags, int replication) {
        this.flags = flags;
        this.replication = replication;
    }

    public StorageLevel(boolean useDisk, boolean useMemory, boolean useOffHeap, boolean deserialized, int replication) {
        this(
                (useDisk ? DISK : 0)
                        | (useMemory ? MEMORY : 0)
                        | (useOffHeap ? OUTSIDE_HEAP : 0)
                        | (deserialized ? OBJECTS : 0),
                replication);
    }

    public static StorageLevel apply(int flags, int replication) {
        return KNOWN.computeIfAbsent(new StorageLevel(flags, replication), level -> level);
    }

    public static StorageLevel apply(boolean useDisk, boolean useMemory, boolean deserialized, int replication) {
        return apply(useDisk, useMemory, false, deserialized, replication);
    }

    public static StorageLevel apply(
            boolean useDisk, boolean useMemory, boolean useOffHeap, boolean deserialized, int replication) {
        return apply(new StorageLevel(useDisk, useMemory, useOffHeap, deserialized, replication).flags, replication);
    }

    public static StorageLevel apply(ObjectInput in) {
        StorageLevel level = new StorageLevel();
        level.readExternal(in);
        return apply(level.flags, level.replication);
    }

    public static StorageLevel NONE() {
        return apply(0, 1);
    }

    public static StorageLevel DISK_ONLY() {
        return apply(DISK, 1);
    }

    public static StorageLevel DISK_ONLY_2() {
        return apply(DISK, 2);
    }

    public static StorageLevel DISK_ONLY_3() {
        return apply(DISK, 3);
    }

    public static StorageLevel MEMORY_ONLY() {
        return apply(MEMORY | OBJECTS, 1);
    }

    public static StorageLevel MEMORY_ONLY_2() {
        return apply(MEMORY | OBJECTS, 2);
    }

    public static StorageLevel MEMORY_ONLY_SER() {
        return apply(MEMORY, 1);
    }

    public static StorageLevel MEMORY_ONLY_SER_2() {
        return apply(MEMORY, 2);
    }

    public static StorageLevel MEMORY_AND_DISK() {
        return apply(DISK | MEMORY | OBJECTS, 1);
    }

    public static StorageLevel MEMORY_AND_DISK_2() {
        return apply(DISK | MEMORY | OBJECTS, 2);
    }

    public static StorageLevel MEMORY_AND_DISK_SER() {
        return apply(DISK | MEMORY, 1);
    }

    public static StorageLevel MEMORY_AND_DISK_SER_2() {
        return apply(DISK | MEMORY, 2);
    }

    public static StorageLevel OFF_HEAP() {
        return apply(DISK | MEMORY | OUTSIDE_HEAP, 1);
    }

    public static StorageLevel fromString(String name) {
        return switch (name) {
            case "NONE" -> NONE();
            case "DISK_ONLY" -> DISK_ONLY();
            case "DISK_ONLY_2" -> DISK_ONLY_2();
            case "DISK_ONLY_3" -> DISK_ONLY_3();
            case "MEMORY_ONLY" -> MEMORY_ONLY();
            case "MEMORY_ONLY_2" -> MEMORY_ONLY_2();
            case "MEMORY_ONLY_SER" -> MEMORY_ONLY_SER();
            case "MEMORY_ONLY_SER_2" -> MEMORY_ONLY_SER_2();
            case "MEMORY_AND_DISK" -> MEMORY_AND_DISK();
            case "MEMORY_AND_DISK_2" -> MEMORY_AND_DISK_2();
            case "MEMORY_AND_DISK_SER" -> MEMORY_AND_DISK_SER();
            case "MEMORY_AND_DISK_SER_2" -> MEMORY_AND_DISK_SER_2();
            case "OFF_HEAP" -> OFF_HEAP();
            default ->
                throw new IllegalArgumentException(
                        "There is no storage level " + name + ". Use one such as MEMORY_AND_DISK.");
        };
    }

    public boolean useDisk() {
        return (flags & DISK) != 0;
    }

    public boolean useMemory() {
        return (flags & MEMORY) != 0;
    }

    public boolean useOffHeap() {
        return (flags & OUTSIDE_HEAP) != 0;
    }

    public boolean deserialized() {
        return (flags & OBJECTS) != 0;
    }

    public int replication() {
        return replication;
    }

    /** Whether it keeps anything. */
    public boolean isValid() {
        return (useMemory() || useDisk()) && replication > 0;
    }

    public int toInt() {
        return flags;
    }

    public String description() {
        return level().description();
    }

    @Internal
    public CacheLevel level() {
        return new CacheLevel(useDisk(), useMemory(), useOffHeap(), deserialized(), replication);
    }

    @Override
    public StorageLevel clone() {
        return new StorageLevel(flags, replication);
    }

    @Override
    public void writeExternal(ObjectOutput out) {
        try {
            out.writeByte(flags);
            out.writeInt(replication);
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    @Override
    public void readExternal(ObjectInput in) {
        try {
            flags = in.readByte();
            replication = in.readInt();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StorageLevel level && level.flags == flags && level.replication == replication;
    }

    @Override
    public int hashCode() {
        return flags * 41 + replication;
    }

    @Override
    public String toString() {
        return "StorageLevel(" + (useDisk() ? "disk, " : "") + (useMemory() ? "memory, " : "")
                + (useOffHeap() ? "offheap, " : "") + (deserialized() ? "deserialized, " : "") + replication
                + " replicas)";
    }

    private Object readResolve() {
        return apply(flags, replication);
    }
}
