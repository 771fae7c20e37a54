package dev.quickmatch.protocol;

import dev.quickmatch.net.Peer;
import dev.quickmatch.shuffle.ShufflePage;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;

/** What one executor asks of another. */
public sealed interface PeerRequest {
    long request();

    record FetchShuffle(long request, ShufflePage.Request page) implements PeerRequest {}

    /** Asks for a page of all of one map output. The first is at partition 0 and place 0. */
    record FetchOutput(long request, int shuffle, int map, int partition, long place) implements PeerRequest {}

    /** Asks for a page of a cached partition, beginning with the record at index {@code from}. If {@code lossless}, objects that might lose something in a copy are refused. */
    record FetchBlock(long request, BlockId block, long from, boolean lossless) implements PeerRequest {}

    /** Asks it to fetch a cached partition from its holder, and to keep it too. */
    record Replicate(long request, BlockId block, CacheLevel level, Peer holder) implements PeerRequest {}

    record FetchPiece(long request, long shared, int index) implements PeerRequest {}
}
