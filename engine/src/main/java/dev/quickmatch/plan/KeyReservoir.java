package dev.quickmatch.plan;

import dev.quickmatch.memory.RecordSizer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A uniform sample of a stream of keys, bounded in count and in bytes. */
final class KeyReservoir {
    private record Entry(@Nullable Object key, long bytes) {}

    private final long mostBytes;
    private final SplittableRandom random;
    private final RecordSizer sizer = new RecordSizer();
    private final List<Entry> entries = new ArrayList<>();
    private int capacity;
    private long offered;
    private long bytes;

    KeyReservoir(int capacity, long mostBytes, long seed) {
        this.capacity = capacity;
        this.mostBytes = mostBytes;
        this.random = new SplittableRandom(seed);
    }

    void offer(@Nullable Object key) {
        long place = ++offered <= capacity ? -1 : (long) (random.nextDouble() * (double) offered);
        if (place >= capacity) {
            return;
        }
        Entry entry = new Entry(key, sizer.weigh(key));
        bytes += entry.bytes();
        if (place < 0) {
            entries.add(entry);
        } else {
            bytes -= entries.set((int) place, entry).bytes();
        }
        // What is left of a uniform sample when a random key goes is a uniform sample too.
        while (bytes > mostBytes && entries.size() > 1) {
            capacity = entries.size() - 1;
            bytes -= entries.set(random.nextInt(entries.size()), entries.get(capacity))
                    .bytes();
            entries.remove(capacity);
        }
    }

    /** A last key that is too large by itself is given only by chance, so that the bound holds on average. */
    KeyRangePartitioner.Sample sample() {
        double chance = bytes <= mostBytes ? 1 : (double) mostBytes / (double) bytes;
        List<@Nullable Object> keys = new ArrayList<>();
        if (chance == 1 || random.nextDouble() < chance) {
            entries.forEach(entry -> keys.add(entry.key()));
        }
        return new KeyRangePartitioner.Sample(keys.isEmpty() ? 0 : (double) offered / keys.size() / chance, keys);
    }
}
