package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.Codecs;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/** The accumulators that the program has registered and can still reach. Safe for any thread. */
public final class Accumulators {
    /** Unique in the JVM, so that an accumulator of a stopped context is never taken for one of the next. */
    private static final AtomicLong IDS = new AtomicLong();

    private final Map<Long, WeakReference<AccumulatorV2<?, ?>>> originals = new ConcurrentHashMap<>();

    /** Returns its id. */
    public long register(AccumulatorV2<?, ?> accumulator) {
        long id = IDS.getAndIncrement();
        originals.put(id, new WeakReference<>(accumulator));
        Unreachable.then(accumulator, () -> originals.remove(id));
        return id;
    }

    /** Runs the accumulators' own code, and throws what that throws. */
    @SuppressWarnings("unchecked") // A copy has the types of its original.
    void merge(List<byte[]> updates, Codecs codecs) {
        for (Iterator<@Nullable Object> copies = codecs.decode(updates.iterator()); copies.hasNext(); ) {
            AccumulatorV2<Object, Object> copy = (AccumulatorV2<Object, Object>) requireNonNull(copies.next());
            WeakReference<AccumulatorV2<?, ?>> known = originals.get(copy.id());
            AccumulatorV2<Object, Object> original = known == null ? null : (AccumulatorV2<Object, Object>) known.get();
            if (original != null) {
                // Jobs merge side by side, and an accumulator need not be ready for that.
                synchronized (requireNonNull(known)) {
                    original.merge(copy);
                }
            }
        }
    }
}
