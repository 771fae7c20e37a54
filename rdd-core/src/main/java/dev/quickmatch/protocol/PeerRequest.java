package dev.quickmatch.protocol;

import dev.quickmatch.shuffle.ShufflePage;
import dev.quickmatch.storage.BlockId;

/** What one executor asks of another. */
public sealed interface PeerRequest {
    long request();

    record FetchShuffle(long request, ShufflePage.Request page) implements PeerRequest {}

    /** Asks for a page of a cached partition, beginning with the record at index {@code from}. */
    record FetchBlock(long request, BlockId block, long from) implements PeerRequest {}
}
