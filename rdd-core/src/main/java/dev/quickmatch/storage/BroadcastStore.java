package dev.quickmatch.storage;

import dev.quickmatch.codec.Codecs;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The broadcast values that one executor has. Each is fetched and decoded once, by the first task to ask. */
public final class BroadcastStore {
    private final Codecs codecs;
    private final LongFunction<byte[]> fetch;
    private final Map<Long, Value> values = new ConcurrentHashMap<>();

    /** @param fetch blocks until it has a broadcast's chunk */
    public BroadcastStore(Codecs codecs, LongFunction<byte[]> fetch) {
        this.codecs = codecs;
        this.fetch = fetch;
    }

    public @Nullable Object value(long id) {
        return values.computeIfAbsent(id, Value::new).get();
    }

    public void remove(long id) {
        values.remove(id);
    }

    private final class Value {
        private final long id;
        private volatile boolean loaded;
        private @Nullable Object value;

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
            if (!loaded) {
                value = codecs.open(fetch.apply(id)).next();
                loaded = true;
            }
        }
    }
}
