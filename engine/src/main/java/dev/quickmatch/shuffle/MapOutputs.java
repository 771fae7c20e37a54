package dev.quickmatch.shuffle;

import dev.quickmatch.net.Peer;
import java.util.List;

/**
 * Where a shuffle's map outputs are. No sizes are kept, so it does not grow with the number of reducers.
 *
 * @param holderOfMap for each map task an index into {@code holders}, or -1 if its output is missing
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record MapOutputs(int shuffle, List<Peer> holders, int[] holderOfMap) {}
