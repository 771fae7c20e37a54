package dev.quickmatch.plan;

import dev.quickmatch.storage.CacheLevel;
import org.jspecify.annotations.Nullable;

/**
 * An RDD's name, storage level and checkpoint, and how it depends on order. Every stage that computes the RDD refers to
 * this object, so once it is unreachable, nothing can need the RDD's cached partitions.
 */
public final class RddAttributes {
    public enum Checkpoint {
        NONE,
        RELIABLE,
        LOCAL
    }

    /** Whether its records depend on the order of its input. */
    public volatile boolean byPosition;

    /**
     * Whether other RDDs must see its input in the same order as it does, as the parts of a {@code randomSplit} must.
     */
    public volatile boolean sharesOrder;

    /** What its description calls it. */
    public volatile String kind = "RDD";

    public volatile @Nullable String name;
    public volatile @Nullable CacheLevel level;
    public volatile Checkpoint checkpoint = Checkpoint.NONE;

    /** Whether the checkpoint has been taken. */
    public volatile boolean checkpointed;

    public volatile @Nullable String checkpointFolder;
}
