package dev.quickmatch.executor;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Answers one other executor's requests for map outputs and cached partitions. */
final class BlockServer implements Receiver<PeerRequest> {
    private static final int BLOCK_PAGE_BYTES = 1 << 20;

    private final Services services;
    private final Connection<PeerReply> peer;
    private final boolean compress;
    private final ExecutorService threads;

    BlockServer(Services services, Connection<PeerReply> peer, ExecutorService threads) {
        this.services = services;
        this.peer = peer;
        this.compress = services.compress && !peer.isWithinHost();
        this.threads = threads;
    }

    @Override
    public void receive(PeerRequest request) {
        threads.execute(() -> {
            try {
                peer.send(answer(request));
            } catch (Throwable e) {
                // Whatever went wrong, the other side must not wait for ever.
                peer.send(new PeerReply.Unavailable(request.request(), e.toString()));
            }
        });
    }

    @Override
    public void closed(String reason) {}

    private PeerReply answer(PeerRequest request) throws IOException {
        ChunkCompressor compressor = services.codecs.newCompressor(compress);
        if (request instanceof PeerRequest.FetchShuffle fetch) {
            return new PeerReply.ShuffleData(fetch.request(), services.shuffles.page(fetch.page(), compressor));
        }
        PeerRequest.FetchBlock fetch = (PeerRequest.FetchBlock) request;
        try (TaskResources reader = new TaskResources(services.budget)) {
            Iterator<@Nullable Object> records = services.cache
                    .read(fetch.block(), fetch.from(), reader)
                    .orElseThrow(() -> new IOException("the cached partition was evicted"));
            List<byte[]> chunks = new ArrayList<>();
            ChunkWriter writer = services.codecs
                    .newEncoder()
                    .newWriter(BLOCK_PAGE_BYTES, chunk -> chunks.add(compressor.shrink(chunk)));
            long count = 0;
            for (; chunks.isEmpty() && records.hasNext(); count++) {
                writer.write(records.next());
            }
            writer.flush();
            return new PeerReply.BlockData(fetch.request(), chunks, count, !records.hasNext());
        }
    }
}
