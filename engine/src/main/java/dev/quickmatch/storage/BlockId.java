package dev.quickmatch.storage;

import org.jspecify.annotations.Nullable;

/** One partition of a cached RDD. */
public record BlockId(int rdd, int partition) {
    // Written out because the generated forms cost tens of milliseconds on first use.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlockId block && block.rdd == rdd && block.partition == partition;
    }

    @Override
    public int hashCode() {
        return rdd * 1_000_003 + partition;
    }
}
