package dev.quickmatch.executor;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.Piece;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/** Fetches what the driver shares, piece by piece, from wherever the driver says. Safe for any thread. */
final class PieceFetcher {
    /** Takes the bytes of each piece in turn. */
    interface Sink {
        void accept(ByteBuffer bytes) throws IOException;
    }

    private final ExecutorServices services;

    PieceFetcher(ExecutorServices services) {
        this.services = services;
    }

    void fetch(long shared, Sink sink) {
        fetch(index -> piece(shared, index), sink);
    }

    static void fetch(IntFunction<Piece> source, Sink sink) {
        for (int next = 0, pieces = 1; next < pieces; next++) {
            Piece piece = source.apply(next);
            pieces = piece.pieces();
            try {
                sink.accept(piece.bytes());
            } catch (IOException e) {
                throw Sneaky.rethrow(e);
            }
        }
    }

    Piece piece(long shared, int index) {
        return services.self == null
                ? ask(shared, index, true)
                : services.pieces.fetch(shared, index, () -> ask(shared, index, false));
    }

    private Piece ask(long shared, int index, boolean direct) {
        ToExecutor reply = services.askDriver(number -> new ToDriver.NeedPiece(number, shared, index, direct));
        if (reply instanceof ToExecutor.PieceHere here) {
            return here.piece();
        } else if (reply instanceof ToExecutor.PieceThere there) {
            return services.peers.fetchPiece(there.holder(), shared, index).orElseGet(() -> ask(shared, index, true));
        }
        throw Failures.raise(((ToExecutor.PieceGone) reply).reason());
    }
}
