package dev.quickmatch.protocol;

import dev.quickmatch.shuffle.OutputPage;
import dev.quickmatch.shuffle.ShufflePage;
import dev.quickmatch.storage.BlockPage;
import dev.quickmatch.storage.Piece;

/** The answer to the {@link PeerRequest} of the same number. */
public sealed interface PeerReply {
    long request();

    record ShuffleData(long request, ShufflePage page) implements PeerReply {}

    record OutputData(long request, OutputPage page) implements PeerReply {}

    record BlockData(long request, BlockPage page) implements PeerReply {}

    record Replicated(long request) implements PeerReply {}

    record PieceData(long request, Piece piece) implements PeerReply {}

    record Unavailable(long request, String reason) implements PeerReply {}
}
