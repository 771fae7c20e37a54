package dev.quickmatch.plan;

import dev.quickmatch.storage.CacheLevel;
import org.jspecify.annotations.Nullable;

/**
 * What the program has asked of a node beyond its recipe. Every stage that computes the node refers to its marks, so
 * once they are unreachable, nothing can need its cached partitions.
 */
public final class RddAttributes {
    public enum Checkpoint {
        NONE,
        RELIABLE,
        LOCAL
    }

    /** Whether its records depend on the order of its input. */
    public volatile boolean byPosition;

    /** Whether other nodes must see that input in the same order, as the parts of a split must. */
    public volatile boolean sharesOrder;

    public volatile @Nullable String name;
    public volatile @Nullable CacheLevel level;
    public volatile Checkpoint checkpoint = Checkpoint.NONE;

    /** Whether the checkpoint has been taken. */
    public volatile boolean checkpointed;

    public volatile @Nullable String checkpointFolder;
}
