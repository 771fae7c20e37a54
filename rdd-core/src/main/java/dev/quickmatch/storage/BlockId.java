package dev.quickmatch.storage;

import org.jspecify.annotations.Nullable;

/** One partition of a cached dataset. */
public record BlockId(int dataset, int partition) {
    // Written out because the generated forms cost tens of milliseconds on first use.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlockId block && block.dataset == dataset && block.partition == partition;
    }

    @Override
    public int hashCode() {
        return dataset * 1_000_003 + partition;
    }
}
