package dev.quickmatch.storage;

import dev.quickmatch.memory.MemoryBudget;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The pieces of broadcasts and files that one executor has or is fetching, kept for the executors that the driver sends
 * to it. Only the latest are kept, up to an eighth of the budget. They are the first thing given up for memory, since
 * the driver has them too. Safe for any thread.
 */
public final class PieceStore implements MemoryBudget.Reclaimable {
    private static final int SHARES_OF_BUDGET = 8;

    private record Key(long shared, int index) {}

    private static final class Entry {
        final CompletableFuture<Optional<Piece>> piece = new CompletableFuture<>();
        long bytes;
    }

    private final MemoryBudget budget;
    private final Map<Key, Entry> entries = new LinkedHashMap<>();
    private long keptBytes;

    public PieceStore(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Fetches a piece on this thread. Whoever asks for it meanwhile gets it when it arrives. */
    public Piece fetch(long shared, int index, Supplier<Piece> source) {
        Key key = new Key(shared, index);
        Entry entry = new Entry();
        synchronized (this) {
            forget(key);
            entries.put(key, entry);
        }
        try {
            Piece piece = source.get();
            entry.piece.complete(Optional.of(piece));

            synchronized (this) {
                if (entries.get(key) == entry && budget.tryTakeSpare(piece.chunk().length)) {
                    entry.bytes = piece.chunk().length;
                    keptBytes += entry.bytes;
                }
                while (keptBytes > budget.totalBytes() / SHARES_OF_BUDGET) {
                    releaseSome(MemoryBudget.NO_RDD);
                }
            }
            return piece;
        } finally {
            entry.piece.complete(Optional.empty());
            synchronized (this) {
                if (entry.bytes == 0) {
                    entries.remove(key, entry);
                }
            }
        }
    }

    public synchronized CompletableFuture<Optional<Piece>> find(long shared, int index) {
        Entry entry = entries.get(new Key(shared, index));
        return entry == null ? CompletableFuture.completedFuture(Optional.empty()) : entry.piece;
    }

    public synchronized void remove(long shared) {
        entries.keySet().stream().filter(key -> key.shared() == shared).toList().forEach(this::forget);
    }

    @Override
    public synchronized boolean releaseSome(int sparedRdd) {
        Optional<Key> oldest = entries.entrySet().stream()
                .filter(entry -> entry.getValue().bytes > 0)
                .map(Map.Entry::getKey)
                .findFirst();
        oldest.ifPresent(this::forget);
        return oldest.isPresent();
    }

    private void forget(Key key) {
        Entry entry = entries.remove(key);
        if (entry != null) {
            keptBytes -= entry.bytes;
            budget.release(entry.bytes);
        }
    }
}
