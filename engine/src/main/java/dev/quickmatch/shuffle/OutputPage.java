package dev.quickmatch.shuffle;

import java.util.List;

/**
 * A bounded part of one map output, on its way to the executor that takes it over.
 *
 * @param partitions how many the shuffle has
 * @param nextPartition where the next page begins; {@code partitions} after the last
 * @param nextPlace where in that partition; only the holder knows what it means
 */
public record OutputPage(List<Piece> pieces, int partitions, int nextPartition, long nextPlace) {
    /** One chunk for one reducer. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Piece(int partition, byte[] chunk) {}
}
