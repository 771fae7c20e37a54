package dev.quickmatch.driver.operations;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.executor.RunningTaskContext;
import dev.quickmatch.plan.Op;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Random choices of records. A partition's choices follow from the seed, its index and its records' order alone. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Sampling {
    /** Above this mean, {@code exp(-mean)} would lose its precision, so a draw is a sum of several. */
    private static final double POISSON_STEP = 500;

    /** How often to give each record of one partition. */
    interface Chooser {
        long copies(@Nullable Object record);
    }

    interface Choosers extends Serializable {
        Chooser of(int partition, SplittableRandom random);
    }

    private Sampling() {}

    public static RddHandle sample(RddHandle rdd, boolean withReplacement, double fraction, long seed) {
        if (!(fraction >= 0) || (!withReplacement && fraction > 1) || Double.isInfinite(fraction)) {
            throw new IllegalArgumentException("The fraction must be "
                    + (withReplacement ? "at least 0" : "from 0 to 1") + ", but is " + fraction);
        }
        return choose(rdd, seed, (partition, random) -> record -> draw(withReplacement, fraction, random));
    }

    /** Every record is in exactly one of the parts. */
    public static List<RddHandle> split(RddHandle rdd, double[] weights, long seed) {
        double total = Arrays.stream(weights).sum();
        if (Arrays.stream(weights).anyMatch(weight -> !(weight >= 0)) || !(total > 0) || Double.isInfinite(total)) {
            throw new IllegalArgumentException(
                    "The weights must not be negative, and one must be positive, but they are "
                            + Arrays.toString(weights));
        }
        double[] ends = weights.clone();
        Arrays.parallelPrefix(ends, Double::sum);
        double last = ends[ends.length - 1];
        return IntStream.range(0, ends.length)
                .mapToObj(part -> {
                    double from = part == 0 ? 0 : ends[part - 1] / last;
                    double to = ends[part] / last;
                    RddHandle chosen = choose(rdd, seed, (partition, random) -> record -> {
                        double point = random.nextDouble();
                        return point >= from && point < to ? 1 : 0;
                    });
                    chosen.attributes().sharesOrder = true;
                    return chosen;
                })
                .toList();
    }

    /** Counts the records, draws their positions on the driver, and fetches those. */
    public static <T extends @Nullable Object> List<T> take(
            RddHandle rdd, boolean withReplacement, int count, long seed) {
        if (count < 0 || count > Integer.MAX_VALUE - 8) {
            throw new IllegalArgumentException(
                    "The size of a sample must be at least 0 and fit a list, but is " + count);
        }
        long[] sizes = Actions.countEach(rdd, count == 0 ? 0 : rdd.partitions());
        long total = Arrays.stream(sizes).sum();
        if (total == 0) {
            return new ArrayList<>();
        }
        SplittableRandom random = new SplittableRandom(seed);
        long[] positions = withReplacement
                ? random.longs(count, 0, total).toArray()
                : distinct((int) Math.min(count, total), total, random);
        Arrays.sort(positions);
        long[] starts = new long[sizes.length];
        Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + sizes[i - 1]);
        List<T> records = Actions.collect(
                choose(rdd, seed, (partition, unused) -> new AtPositions(positions, starts[partition])));
        Collections.shuffle(records, new Random(random.nextLong()));
        return records;
    }

    /** Floyd's method, which takes one draw for each number. */
    private static long[] distinct(int count, long bound, SplittableRandom random) {
        Set<Long> chosen = new HashSet<>();
        for (long top = bound - count; top < bound; top++) {
            if (!chosen.add(random.nextLong(top + 1))) {
                chosen.add(top);
            }
        }
        return chosen.stream().mapToLong(Long::longValue).toArray();
    }

    private static final class AtPositions implements Chooser {
        private final long[] positions;
        private long position;
        private int next;

        AtPositions(long[] positions, long start) {
            this.positions = positions;
            this.position = start;
            while (next < positions.length && positions[next] < start) {
                next++;
            }
        }

        @Override
        public long copies(@Nullable Object record) {
            int first = next;
            while (next < positions.length && positions[next] == position) {
                next++;
            }
            position++;
            return (long) next - first;
        }
    }

    static RddHandle choose(RddHandle rdd, long seed, Choosers choosers) {
        Op op = new Op.MapPartitions((partition, records) -> {
            // Mixed first, so that neighbouring seeds do not share the streams of neighbouring partitions.
            SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + partition);
            return new Repeated(records, choosers.of(partition, random));
        });
        return rdd.thenByPosition(() -> op, true);
    }

    /** 0 or 1, or with replacement a Poisson number, whose mean is the fraction. */
    static long draw(boolean withReplacement, double fraction, SplittableRandom random) {
        if (!withReplacement) {
            return random.nextDouble() < fraction ? 1 : 0;
        }
        long count = 0;
        for (double left = fraction; left > 0; left -= POISSON_STEP) {
            double floor = Math.exp(-Math.min(left, POISSON_STEP));
            for (double product = random.nextDouble(); product > floor; product *= random.nextDouble()) {
                count++;
            }
        }
        return count;
    }

    private static final class Repeated implements Iterator<@Nullable Object> {
        private final Iterator<@Nullable Object> records;
        private final Chooser chooser;
        private final RunningTaskContext task = requireNonNull(RunningTaskContext.current());
        private @Nullable Object current;
        private long left;

        Repeated(Iterator<@Nullable Object> records, Chooser chooser) {
            this.records = records;
            this.chooser = chooser;
        }

        @Override
        public boolean hasNext() {
            while (left == 0 && records.hasNext()) {
                task.killTaskIfInterrupted();
                current = records.next();
                left = chooser.copies(current);
            }
            return left > 0;
        }

        @Override
        public @Nullable Object next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            left--;
            return current;
        }
    }
}
