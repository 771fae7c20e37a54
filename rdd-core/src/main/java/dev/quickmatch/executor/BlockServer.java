package dev.quickmatch.executor;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.storage.BlockPage;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;

/** Answers one other executor's requests. */
final class BlockServer implements Receiver<PeerRequest> {
    private final Services services;
    private final Connection<PeerReply> peer;
    private final boolean compress;

    BlockServer(Services services, Connection<PeerReply> peer) {
        this.services = services;
        this.peer = peer;
        this.compress = services.compress && !peer.isWithinHost();
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The store's futures never fail.
    public void receive(PeerRequest request) {
        long number = request.request();
        if (request instanceof PeerRequest.FetchPiece fetch) {
            services.pieces
                    .find(fetch.shared(), fetch.index())
                    .thenAccept(found -> peer.send(found.<PeerReply>map(piece -> new PeerReply.PieceData(number, piece))
                            .orElse(new PeerReply.Unavailable(number, "it does not have the piece"))));
            return;
        }
        // A replica waits for the holder's server, so it must not take a thread from this one.
        (request instanceof PeerRequest.Replicate ? services.replicaThreads : services.serverThreads).execute(() -> {
            try {
                peer.send(answer(request));
            } catch (Throwable e) {
                // Whatever went wrong, the other side must not wait for ever.
                peer.send(new PeerReply.Unavailable(number, e.toString()));
            }
        });
    }

    @Override
    public void closed(String reason) {}

    private PeerReply answer(PeerRequest request) throws IOException {
        ChunkCompressor compressor = services.codecs.newCompressor(compress);
        if (request instanceof PeerRequest.FetchShuffle fetch) {
            return new PeerReply.ShuffleData(fetch.request(), services.shuffles.page(fetch.page(), compressor));
        } else if (request instanceof PeerRequest.FetchBlock fetch) {
            BlockPage page = services.cache
                    .page(fetch.block(), fetch.from())
                    .orElseThrow(() -> new IOException("it was evicted"));
            List<byte[]> chunks = page.chunks().stream().map(compressor::shrink).toList();
            return new PeerReply.BlockData(fetch.request(), new BlockPage(chunks, page.records(), page.last()));
        }
        PeerRequest.Replicate order = (PeerRequest.Replicate) request;
        try (TaskResources resources = new TaskResources(services.budget)) {
            Iterator<byte[]> chunks = services.peers
                    .fetchBlock(order.holder(), order.block())
                    .orElseThrow(() -> new IOException("it was evicted"));
            if (!services.cache
                    .store(order.block(), order.level(), services.codecs.decode(chunks), resources)
                    .cached()) {
                throw new IOException("there is no memory for it");
            }
        }
        return new PeerReply.Replicated(order.request());
    }
}
