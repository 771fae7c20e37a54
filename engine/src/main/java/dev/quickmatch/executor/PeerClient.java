package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.shuffle.OutputPage;
import dev.quickmatch.shuffle.ShufflePage;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.BlockPage;
import dev.quickmatch.storage.CacheLevel;
import dev.quickmatch.storage.MissingBlock;
import dev.quickmatch.storage.Piece;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Fetches from other executors, over one connection to each. Safe for any thread but the network's. */
final class PeerClient {
    private final @Nullable Network network;
    private final Map<Peer, Link> links = new ConcurrentHashMap<>();

    /** The one executor of a local master has no network, and no peers. */
    PeerClient(@Nullable Network network) {
        this.network = network;
    }

    CompletableFuture<ShufflePage> fetch(Peer holder, ShufflePage.Request page) {
        return ask(holder, PeerReply.ShuffleData.class, number -> new PeerRequest.FetchShuffle(number, page))
                .thenApply(PeerReply.ShuffleData::page);
    }

    OutputPage fetchOutput(Peer holder, int shuffle, int map, int partition, long place) {
        return PendingReplies.await(ask(
                        holder,
                        PeerReply.OutputData.class,
                        number -> new PeerRequest.FetchOutput(number, shuffle, map, partition, place)))
                .page();
    }

    /** The chunks of a cached partition. It throws {@link IOException} if the holder cannot give even the first. */
    Iterator<byte[]> fetchBlock(Peer holder, BlockId block, boolean lossless) throws IOException {
        LongFunction<CompletableFuture<BlockPage>> pageFrom = from -> ask(
                        holder,
                        PeerReply.BlockData.class,
                        number -> new PeerRequest.FetchBlock(number, block, from, lossless))
                .thenApply(PeerReply.BlockData::page);
        CompletableFuture<BlockPage> first = pageFrom.apply(0);
        if (orNothing(first).isEmpty()) {
            throw new IOException(reasonOf(first));
        }
        Iterator<BlockPage> pages = new Iterator<>() {
            private @Nullable CompletableFuture<BlockPage> coming = first;
            private long records;

            @Override
            public boolean hasNext() {
                return coming != null;
            }

            @Override
            public BlockPage next() {
                CompletableFuture<BlockPage> awaited = requireNonNull(coming);
                BlockPage page = orNothing(awaited)
                        .orElseThrow(() -> new MissingBlock(
                                block,
                                "executor " + holder.executorId() + " no longer serves it: " + reasonOf(awaited)));
                records += page.records();
                coming = page.last() ? null : pageFrom.apply(records);
                return page;
            }
        };
        return Iterators.flatMap(pages, page -> page.chunks().iterator());
    }

    /** Returns whether the target now has a copy of the holder's block. */
    boolean replicate(Peer target, BlockId block, CacheLevel level, Peer holder) {
        return orNothing(ask(
                        target,
                        PeerReply.Replicated.class,
                        number -> new PeerRequest.Replicate(number, block, level, holder)))
                .isPresent();
    }

    Optional<Piece> fetchPiece(Peer holder, long shared, int index) {
        return orNothing(ask(
                        holder, PeerReply.PieceData.class, number -> new PeerRequest.FetchPiece(number, shared, index)))
                .map(PeerReply.PieceData::piece);
    }

    private static String reasonOf(CompletableFuture<?> failed) {
        return failed.handle((none, failure) -> String.valueOf(
                        Objects.requireNonNullElse(failure.getCause(), failure).getMessage()))
                .join();
    }

    private static <T> Optional<T> orNothing(CompletableFuture<T> reply) {
        return PendingReplies.await(reply.handle((value, failure) -> Optional.ofNullable(value)));
    }

    private <R extends PeerReply> CompletableFuture<R> ask(
            Peer peer, Class<R> expected, LongFunction<PeerRequest> request) {
        Link link = linkTo(peer);
        return link.replies
                .ask(number -> link.send(request.apply(number)))
                .thenCompose(reply -> reply instanceof PeerReply.Unavailable refusal
                        ? CompletableFuture.failedFuture(new IOException(refusal.reason()))
                        : CompletableFuture.completedFuture(expected.cast(reply)));
    }

    private Link linkTo(Peer peer) {
        Link link = links.computeIfAbsent(peer, Link::new);
        link.openOnce();
        return link;
    }

    /** The connection to one peer. Requests wait for one attempt to connect, and all fail if it does. */
    @SuppressWarnings("FutureReturnValueIgnored") // Failures reach the requests through closed().
    private final class Link implements Receiver<PeerReply> {
        final PendingReplies<PeerReply> replies = new PendingReplies<>();
        private final Peer peer;
        private final AtomicBoolean opened = new AtomicBoolean();
        private final CompletableFuture<Connection<PeerRequest>> connection = new CompletableFuture<>();

        Link(Peer peer) {
            this.peer = peer;
        }

        void openOnce() {
            if (!opened.getAndSet(true)) {
                requireNonNull(network)
                        .startConnecting(peer.address(), PeerReply.class, PeerRequest.class, this)
                        .whenComplete((made, failure) -> {
                            if (failure == null) {
                                connection.complete(made);
                            } else {
                                closed(String.valueOf(failure.getMessage()));
                            }
                        });
            }
        }

        void send(PeerRequest request) {
            connection.thenAccept(made -> {
                try {
                    made.send(request);
                } catch (RuntimeException | Error e) {
                    replies.complete(request.request(), new PeerReply.Unavailable(request.request(), e.toString()));
                }
            });
        }

        @Override
        public void receive(PeerReply reply) {
            replies.complete(reply.request(), reply);
        }

        @Override
        public void closed(String reason) {
            links.remove(peer, this);
            replies.close(reason);
        }
    }
}
