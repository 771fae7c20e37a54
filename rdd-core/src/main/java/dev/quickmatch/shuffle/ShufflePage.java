package dev.quickmatch.shuffle;

import dev.quickmatch.net.Peer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A bounded part of what one executor holds for one reducer.
 *
 * @param mapsDone how many of the requested maps this page completes
 * @param nextChunk where in the map after those the next page begins
 */
public record ShufflePage(List<Piece> pieces, int mapsDone, int nextChunk) {

    /** One chunk of a map task's output. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Piece(int map, byte[] chunk) {}

    /** Asks for the maps' chunks in order, starting at {@code firstChunk} of the first, until {@code maxBytes}. */
    public record Request(int shuffle, int partition, List<Integer> maps, int firstChunk, long maxBytes) {}

    /** The way to other executors. */
    public interface Fetcher {
        CompletableFuture<ShufflePage> fetch(Peer holder, Request request);
    }
}
