package dev.quickmatch.shuffle;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.net.Peer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one task's shuffle input. It gives chunks in map order, wherever they are and however they arrive. Each other
 * executor has one page being read and one on its way, and their size keeps the sum within the limit. A huge chunk is
 * fetched only when it is needed.
 */
public final class ShuffleReader {
    private static final int MAX_MAPS_PER_REQUEST = 4096;
    private static final long MAX_PAGE_BYTES = 2 << 20;
    private static final int HOLDERS_ASKED_AHEAD = 16;

    private final String self;
    private final ShuffleStore store;
    private final ShufflePage.Fetcher fetcher;
    private final long maxBytesInFlight;
    private final Runnable killCheck;
    private @Nullable MissingShuffleInput miss;

    public ShuffleReader(
            String self, ShuffleStore store, ShufflePage.Fetcher fetcher, long maxBytesInFlight, Runnable killCheck) {
        this.self = self;
        this.store = store;
        this.fetcher = fetcher;
        this.maxBytesInFlight = maxBytesInFlight;
        this.killCheck = killCheck;
    }

    /** What was missed, if anything. The task has failed then, even if the user's code swallowed the exception. */
    public Optional<MissingShuffleInput> miss() {
        return Optional.ofNullable(miss);
    }

    public Iterator<byte[]> read(MapOutputs outputs, int partition) {
        int[] holderOfMap = outputs.holderOfMap();
        long pageBytes = Math.max(
                1,
                Math.min(
                        MAX_PAGE_BYTES,
                        maxBytesInFlight / (2L * Math.max(1, outputs.holders().size()))));
        Map<Integer, Remote> remotes = new HashMap<>();
        Deque<Remote> unasked = new ArrayDeque<>();
        for (int map = 0; map < holderOfMap.length; map++) {
            if (holderOfMap[map] < 0) {
                throw missed(outputs.shuffle(), null, "No executor has the output of map task " + map);
            }
            Peer holder = outputs.holders().get(holderOfMap[map]);
            if (!holder.executorId().equals(self)) {
                Remote remote = remotes.computeIfAbsent(
                        holderOfMap[map], absent -> new Remote(holder, outputs.shuffle(), partition, pageBytes));
                if (remote.maps.isEmpty()) {
                    unasked.add(remote);
                }
                remote.maps.add(map);
            }
        }
        askNext(unasked, HOLDERS_ASKED_AHEAD);
        return Iterators.flatMap(IntStream.range(0, holderOfMap.length).iterator(), map -> {
            askNext(unasked, 1);
            Remote remote = remotes.get(holderOfMap[map]);
            return remote == null ? local(outputs.shuffle(), map, partition) : remote.chunksOf(map);
        });
    }

    private static void askNext(Deque<Remote> unasked, int count) {
        for (int i = 0; i < count && !unasked.isEmpty(); i++) {
            unasked.remove().askAhead();
        }
    }

    private Iterator<byte[]> local(int shuffle, int map, int partition) {
        return Iterators.map(store.chunks(shuffle, map, partition, e -> missed(shuffle, self, e.toString())), chunk -> {
            killCheck.run();
            return chunk;
        });
    }

    private MissingShuffleInput missed(int shuffle, @Nullable String holder, String reason) {
        miss = new MissingShuffleInput(shuffle, holder, reason);
        return miss;
    }

    /** The map outputs on one other executor. */
    private final class Remote {
        final List<Integer> maps = new ArrayList<>();
        private final Peer holder;
        private final int shuffle;
        private final int partition;
        private final long pageBytes;
        private final Deque<ShufflePage.Piece> arrived = new ArrayDeque<>();
        private int mapsDone;
        private long nextChunk;

        /** Null if all has arrived, or if a huge chunk is next. */
        private @Nullable CompletableFuture<ShufflePage> coming;

        Remote(Peer holder, int shuffle, int partition, long pageBytes) {
            this.holder = holder;
            this.shuffle = shuffle;
            this.partition = partition;
            this.pageBytes = pageBytes;
        }

        void askAhead() {
            coming = mapsDone < maps.size() ? ask(pageBytes) : null;
        }

        private CompletableFuture<ShufflePage> ask(long maxBytes) {
            List<Integer> wanted = maps.subList(mapsDone, Math.min(maps.size(), mapsDone + MAX_MAPS_PER_REQUEST));
            return fetcher.fetch(holder, new ShufflePage.Request(shuffle, partition, wanted, nextChunk, maxBytes));
        }

        Iterator<byte[]> chunksOf(int map) {
            return new Iterator<>() {
                @Override
                public boolean hasNext() {
                    while (arrived.isEmpty() && mapsDone < maps.size() && maps.get(mapsDone) <= map) {
                        receive(coming != null ? coming : ask(ShufflePage.Request.ONE_CHUNK));
                    }
                    return !arrived.isEmpty() && arrived.element().map() == map;
                }

                @Override
                public byte[] next() {
                    return arrived.remove().chunk();
                }
            };
        }

        private void receive(CompletableFuture<ShufflePage> request) {
            killCheck.run();
            try {
                ShufflePage page = request.get();
                arrived.addAll(page.pieces());
                mapsDone += page.mapsDone();
                nextChunk = page.nextChunk();
                coming = null;
                if (!page.pieces().isEmpty() || page.mapsDone() > 0) {
                    askAhead();
                }
            } catch (ExecutionException e) {
                throw missed(
                        shuffle,
                        holder.executorId(),
                        String.valueOf(requireNonNull(e.getCause()).getMessage()));
            } catch (InterruptedException e) {
                throw Sneaky.rethrow(e);
            }
        }
    }
}
