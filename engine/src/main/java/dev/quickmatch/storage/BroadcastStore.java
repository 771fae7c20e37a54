package dev.quickmatch.storage;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.SegmentedRecord;
import dev.quickmatch.config.Values;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.RecordSizer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The broadcast values that one executor has. Each is decoded once, as its pieces arrive, by the first task to ask.
 * Large ones are charged to the budget, up to the half of it that tables and buffers can do without.
 */
public final class BroadcastStore {
    /** A value under this fraction of the budget is not charged, since weighing it takes time. */
    private static final int CHARGED_FROM_SHARE = 32;

    /** Blocks until it has a piece. */
    public interface Source {
        Piece fetch(long broadcast, int index);
    }

    private final Codecs codecs;
    private final MemoryBudget budget;
    private final Source source;
    private final Map<Long, Value> values = new ConcurrentHashMap<>();

    /** Guards the charges. It is never held while a piece is awaited. */
    private final Object charges = new Object();

    private long chargedBytes;

    public BroadcastStore(Codecs codecs, MemoryBudget budget, Source source) {
        this.codecs = codecs;
        this.budget = budget;
        this.source = source;
    }

    public @Nullable Object value(long id) {
        return values.computeIfAbsent(id, Value::new).get();
    }

    public void remove(long id) {
        Value removed = values.remove(id);
        if (removed != null) {
            removed.charge(0);
        }
    }

    private final class Value {
        private final long id;
        private volatile boolean loaded;
        private @Nullable Object value;
        private long charged;

        Value(long id) {
            this.id = id;
        }

        @Nullable
        Object get() {
            if (!loaded) {
                load();
            }
            return value;
        }

        private synchronized void load() {
            try {
                if (!loaded) {
                    value = decode();
                    loaded = true;
                }
            } catch (OutOfMemoryError e) {
                throw failure(
                        "does not fit in this executor's heap of "
                                + Values.formatBytes(Runtime.getRuntime().maxMemory())
                                + ". Raise spark.executor.memory (in local mode, --driver-memory), or join with an RDD instead.",
                        e);
            } catch (RuntimeException | LinkageError | StackOverflowError e) {
                throw failure("cannot be read: " + e, e);
            } finally {
                if (!loaded) {
                    charge(0);
                }
            }
        }

        private @Nullable Object decode() {
            Piece first = source.fetch(id, 0);
            byte[] plain = ChunkCompressor.inflated(first.chunk());
            long bytes = (long) first.pieces() * plain.length;
            boolean isLarge = bytes > budget.totalBytes() / CHARGED_FROM_SHARE;
            if (isLarge) {
                charge(bytes);
            }
            Object decoded = SegmentedRecord.read(
                    Iterators.range(
                            first.pieces(),
                            index ->
                                    index == 0 ? plain : source.fetch(id, index).chunk()),
                    codecs);
            if (isLarge) {
                charge(new RecordSizer().weigh(decoded));
            }
            return decoded;
        }

        /**
         * Sets what the value takes of the budget, as far as the budget allows. A value that has been removed takes
         * nothing.
         */
        void charge(long bytes) {
            synchronized (charges) {
                long most = values.get(id) == this ? budget.totalBytes() / 2 - chargedBytes + charged : 0;
                long more = Math.min(bytes, most) - charged;
                if (more <= 0) {
                    budget.release(-more);
                } else if (!budget.tryReclaim(more)) {
                    return;
                }
                charged += more;
                chargedBytes += more;
            }
        }

        private RuntimeException failure(String what, Throwable cause) {
            return Failures.raise("Broadcast(" + id + ") " + what, cause);
        }
    }
}
