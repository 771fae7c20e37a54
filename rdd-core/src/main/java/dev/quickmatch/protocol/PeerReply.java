package dev.quickmatch.protocol;

import dev.quickmatch.shuffle.ShufflePage;
import java.util.List;

/** The answer to the {@link PeerRequest} of the same number. */
public sealed interface PeerReply {
    long request();

    record ShuffleData(long request, ShufflePage page) implements PeerReply {}

    record BlockData(long request, List<byte[]> chunks, long records, boolean last) implements PeerReply {}

    record Unavailable(long request, String reason) implements PeerReply {}
}
