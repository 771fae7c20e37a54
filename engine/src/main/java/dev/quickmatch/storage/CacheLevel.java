package dev.quickmatch.storage;

/**
 * How an RDD's partitions are kept.
 *
 * @param objects whether those in memory stay objects, and are not encoded
 * @param replicas on how many executors
 */
public record CacheLevel(boolean disk, boolean memory, boolean offHeap, boolean objects, int replicas) {
    public boolean keepsAnything() {
        return (disk || memory) && replicas > 0;
    }

    public CacheLevel withDisk() {
        return new CacheLevel(true, memory, offHeap, objects, Math.max(1, replicas));
    }

    public String description() {
        return (disk ? "Disk " : "")
                + (memory ? (offHeap ? "Memory (off heap) " : "Memory ") : "")
                + (objects ? "Deserialized " : "Serialized ")
                + replicas + "x Replicated";
    }
}
