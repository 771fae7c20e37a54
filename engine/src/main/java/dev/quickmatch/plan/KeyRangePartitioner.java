package dev.quickmatch.plan;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.closure.SelfContainedRecord;
import dev.quickmatch.memory.RecordSizer;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.shuffle.Pairs;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Places keys in ranges of about equal weight, so that sorting each partition sorts the whole. */
public final class KeyRangePartitioner implements RangePartitioning {
    private static final long serialVersionUID = 1L;
    private static final int SAMPLES_PER_RANGE = 300;
    private static final int MAX_SAMPLES = 3_000_000;

    /**
     * Limits the samples of small keys, and those of large keys. That also limits the bounds, which every task of the
     * shuffle is sent.
     */
    private static final long MAX_SAMPLE_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 32);

    /** A uniform sample of a partition's keys, each of which stands for {@code weight} of them. */
    public record Sample(double weight, List<@Nullable Object> keys) implements Serializable {}

    private record Candidate(@Nullable Object key, double weight) {}

    private final KeyOrder order;

    /** The greatest key of each range but the last, rising. */
    private transient @Nullable Object[] bounds;

    /** The bounds as they travel. They are records, which unlike functions need not be {@link Serializable}. */
    private final SelfContainedRecord encodedBounds;

    private KeyRangePartitioner(KeyOrder order, @Nullable Object[] bounds, Codecs codecs) {
        this.encodedBounds = new SelfContainedRecord(bounds, codecs);
        this.order = order;
        this.bounds = bounds;
    }

    /**
     * The op that turns each partition of pairs into {@link Sample}s. Large keys have a sample of their own, so that a
     * few of them do not crowd out the others. Its seed is the partition's index.
     */
    public static Op sampling(int ranges, int partitions) {
        int size = (int) (Math.min(MAX_SAMPLES, (long) SAMPLES_PER_RANGE * ranges) / Math.max(1, partitions)) + 1;
        long bytes = MAX_SAMPLE_BYTES / Math.max(1, partitions);
        return new Op.MapPartitions((partition, pairs) -> {
            // An executor's heap may be smaller than the driver's.
            long most = Math.min(bytes, MAX_SAMPLE_BYTES);
            KeyReservoir small = new KeyReservoir(size, most, partition);
            KeyReservoir large = new KeyReservoir(size, most, partition);
            while (pairs.hasNext()) {
                Object key = Pairs.of(pairs.next())._1();
                (RecordSizer.isLarge(key) ? large : small).offer(key);
            }
            return List.of(small.sample(), large.sample()).iterator();
        });
    }

    /**
     * The partitioner has fewer partitions than {@code ranges} if there are few distinct keys or only huge ones, and
     * always at least one.
     */
    public static KeyRangePartitioner of(List<Sample> samples, int ranges, KeyOrder order, Codecs codecs) {
        List<Candidate> candidates = new ArrayList<>();
        for (Sample sample : samples) {
            sample.keys().forEach(key -> candidates.add(new Candidate(key, sample.weight())));
        }
        candidates.sort((a, b) -> order.compareAscending(a.key(), b.key()));
        int wanted = Math.min(ranges, candidates.size());
        double total = samples.stream()
                .mapToDouble(sample -> sample.weight() * sample.keys().size())
                .sum();
        List<@Nullable Object> bounds = new ArrayList<>();
        double passed = 0;
        for (Candidate candidate : candidates) {
            passed += candidate.weight();
            int made = bounds.size();
            if (made < wanted - 1
                    && passed * wanted >= total * (made + 1)
                    && (made == 0 || order.compareAscending(candidate.key(), bounds.get(made - 1)) > 0)) {
                bounds.add(candidate.key());
            }
        }
        return new KeyRangePartitioner(order, bounds.toArray(), codecs);
    }

    @Override
    public KeyOrder order() {
        return order;
    }

    @Override
    public int numPartitions() {
        return bounds.length + 1;
    }

    @Override
    public int getPartition(@Nullable Object key) {
        int low = 0;
        int high = bounds.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (order.compareAscending(key, bounds[middle]) > 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return order.ascending() ? low : bounds.length - low;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyRangePartitioner ranges
                && ranges.order.equals(order)
                && Arrays.equals(ranges.bounds, bounds);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bounds);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        bounds = (Object[])
                requireNonNull(encodedBounds.open(Thread.currentThread().getContextClassLoader()));
    }
}
