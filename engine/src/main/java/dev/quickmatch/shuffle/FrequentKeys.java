package dev.quickmatch.shuffle;

import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.memory.RecordSizer;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how many of a task's pairs its commonest key has, by Misra and Gries's counters over a sample. It errs by a few
 * hundredths of the pairs. Used on one thread at a time.
 */
public final class FrequentKeys {
    private static final int COUNTERS = 32;
    private static final int LONGEST_GAP = 512;
    private static final int PAIRS_PER_GAP = 512;

    private final int[] hashes = new int[COUNTERS];
    private final long[] counts = new long[COUNTERS];
    private final @Nullable Object[] keys = new Object[COUNTERS];
    private long pairs;
    private int gap = 1;
    private int untilSample = 1;

    /** The same pairs, which it counts as they are read. */
    public Iterator<@Nullable Object> watch(Iterator<@Nullable Object> input) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return input.hasNext();
            }

            @Override
            public @Nullable Object next() {
                Object pair = input.next();
                if (--untilSample == 0) {
                    sample(Pairs.of(pair)._1());
                }
                return pair;
            }
        };
    }

    public long pairs() {
        return pairs;
    }

    public long pairsOfCommonest() {
        return counts[commonest()];
    }

    public @Nullable Object commonestKey() {
        return keys[commonest()];
    }

    private int commonest() {
        int best = 0;
        for (int i = 1; i < COUNTERS; i++) {
            best = counts[i] > counts[best] ? i : best;
        }
        return best;
    }

    private void sample(@Nullable Object key) {
        count(key, gap);
        pairs += gap;
        // Uneven, so that data with a period is not always hit in the same phase.
        long random = (pairs * 0x9E3779B97F4A7C15L) >>> 33;
        gap = 1 + (int) (random % (1 + Math.min(LONGEST_GAP, pairs / PAIRS_PER_GAP)));
        untilSample = gap;
    }

    private void count(@Nullable Object key, long weight) {
        int hash = KeyEquality.hash(key);
        int least = 0;
        for (int i = 0; i < COUNTERS; i++) {
            if (counts[i] > 0 && hashes[i] == hash) {
                counts[i] += weight;
                return;
            }
            least = counts[i] < counts[least] ? i : least;
        }
        long cancelled = Math.min(weight, counts[least]);
        for (int i = 0; i < COUNTERS; i++) {
            counts[i] -= cancelled;
        }
        if (weight > cancelled) {
            hashes[least] = hash;
            counts[least] = weight - cancelled;
            keys[least] = RecordSizer.isLarge(key) ? "(too large to show)" : key;
        }
    }
}
