package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.executor.MergeableAccumulator;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The accumulators that the program has registered and can still reach. Safe for any thread. */
public final class Accumulators {
    /** Unique in the JVM, so that an accumulator of a stopped context is never taken for one of the next. */
    private static final AtomicLong IDS = new AtomicLong();

    private final Map<Long, WeakReference<MergeableAccumulator<?>>> originals = new ConcurrentHashMap<>();

    /** Returns the accumulator's id. */
    public long register(MergeableAccumulator<?> accumulator) {
        long id = IDS.getAndIncrement();
        originals.put(id, new WeakReference<>(accumulator));
        Unreachable.then(accumulator, () -> originals.remove(id));
        return id;
    }

    /** Runs the accumulators' own code, and throws what that throws. */
    void merge(List<byte[]> updates, Codecs codecs) {
        codecs.decode(updates.iterator()).forEachRemaining(copy -> mergeIntoOriginal(requireNonNull(copy)));
    }

    @SuppressWarnings("unchecked") // A copy has the type of its original.
    private <A extends MergeableAccumulator<A>> void mergeIntoOriginal(Object update) {
        A copy = (A) update;
        WeakReference<MergeableAccumulator<?>> known = originals.get(copy.id());
        A original = known == null ? null : (A) known.get();
        if (original != null) {
            // Jobs merge side by side, and an accumulator need not be ready for that.
            synchronized (requireNonNull(known)) {
                original.mergeCopy(copy);
            }
        }
    }
}
