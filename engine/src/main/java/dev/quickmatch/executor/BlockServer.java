package dev.quickmatch.executor;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.PacedReplies;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.storage.BlockPage;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/** Answers one other executor's requests. */
final class BlockServer implements Receiver<PeerRequest> {
    private final ExecutorServices services;
    private final PacedReplies<PeerReply> fetches;

    /**
     * A request to replicate fetches from the holder's server, so it has threads and a queue of its own, and never
     * holds up fetches.
     */
    private final PacedReplies<PeerReply> replicas;

    private final boolean compress;

    BlockServer(ExecutorServices services, Connection<PeerReply> peer) {
        this.services = services;
        this.fetches = new PacedReplies<>(peer, services.serverThreads);
        this.replicas = new PacedReplies<>(peer, services.replicaThreads);
        this.compress = services.compress && !peer.isWithinHost();
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The store's futures never fail.
    public void receive(PeerRequest request) {
        long number = request.request();
        Function<Throwable, PeerReply> onFailure = failure -> new PeerReply.Unavailable(number, failure.toString());
        if (request instanceof PeerRequest.FetchPiece fetch) {
            services.pieces
                    .find(fetch.shared(), fetch.index())
                    .thenAccept(found -> fetches.submit(
                            () -> found.<PeerReply>map(piece -> new PeerReply.PieceData(number, piece))
                                    .orElse(new PeerReply.Unavailable(number, "it does not have the piece")),
                            onFailure));
        } else {
            (request instanceof PeerRequest.Replicate ? replicas : fetches).submit(() -> answer(request), onFailure);
        }
    }

    @Override
    public void closed(String reason) {
        fetches.close();
        replicas.close();
    }

    private PeerReply answer(PeerRequest request) throws IOException {
        ChunkCompressor compressor = services.codecs.newCompressor(compress);
        if (request instanceof PeerRequest.FetchShuffle fetch) {
            return new PeerReply.ShuffleData(fetch.request(), services.shuffles.page(fetch.page(), compressor));
        } else if (request instanceof PeerRequest.FetchOutput fetch) {
            return new PeerReply.OutputData(
                    fetch.request(),
                    services.shuffles.outputPage(
                            fetch.shuffle(), fetch.map(), fetch.partition(), fetch.place(), compressor));
        } else if (request instanceof PeerRequest.FetchBlock fetch) {
            BlockPage page = services.cache
                    .page(fetch.block(), fetch.from(), fetch.lossless())
                    .orElseThrow(() -> new IOException("it was evicted"));
            List<byte[]> chunks = page.chunks().stream().map(compressor::shrink).toList();
            return new PeerReply.BlockData(fetch.request(), new BlockPage(chunks, page.records(), page.last()));
        }
        PeerRequest.Replicate replicate = (PeerRequest.Replicate) request;
        services.copyBlock(replicate.block(), replicate.level(), replicate.holder(), false);
        return new PeerReply.Replicated(replicate.request());
    }
}
