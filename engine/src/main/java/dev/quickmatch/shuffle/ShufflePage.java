package dev.quickmatch.shuffle;

import dev.quickmatch.net.Peer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A bounded part of what one executor holds for one reducer.
 *
 * @param mapsDone how many of the requested maps this page completes
 * @param nextChunk where in the map after those the next page begins; only the holder knows what it means
 */
public record ShufflePage(List<Piece> pieces, int mapsDone, long nextChunk) {

    /** One chunk of a map task's output. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Piece(int map, byte[] chunk) {
        /** What a piece counts for in a page, beside its chunk. */
        public static final int OVERHEAD_BYTES = 48;
    }

    /**
     * Asks for the maps' chunks in order, until {@code maxBytes}. A page stops before a huge chunk, even if that leaves
     * it empty, so that none is fetched ahead of its use.
     *
     * @param firstChunk 0, or the last page's {@code nextChunk}
     * @param maxBytes or {@link #ONE_CHUNK}
     */
    public record Request(int shuffle, int partition, List<Integer> maps, long firstChunk, long maxBytes) {
        /** Asks for the next chunk alone, however large it is. */
        static final long ONE_CHUNK = 0;

        private static final int HUGE_CHUNK_BYTES = 2 << 20;

        /** Whether a page that has so many bytes ends before a chunk of that size. */
        public boolean endsBefore(long pageBytes, int chunkBytes) {
            return maxBytes == ONE_CHUNK ? pageBytes > 0 : pageBytes >= maxBytes || chunkBytes > HUGE_CHUNK_BYTES;
        }
    }

    /** The way to other executors. */
    public interface Fetcher {
        CompletableFuture<ShufflePage> fetch(Peer holder, Request request);
    }
}
