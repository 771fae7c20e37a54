package dev.quickmatch.driver.operations;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.Pairs;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Samples of pairs, with a fraction for each key. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class StratifiedSampling {
    /** A key as the engine compares it. */
    private record Key(@Nullable Object value) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && KeyEquality.equal(value, key.value);
        }

        @Override
        public int hashCode() {
            return KeyEquality.hash(value);
        }
    }

    private StratifiedSampling() {}

    public static RddHandle sample(RddHandle pairs, boolean withReplacement, Map<?, Double> fractions, long seed) {
        double[] rates = rates(fractions);
        CapturedRecord keys = new CapturedRecord(new ArrayList<>(fractions.keySet()), pairs);
        return Sampling.choose(pairs, seed, (partition, random) -> {
            ToIntFunction<@Nullable Object> strata = strata(keys);
            return pair -> Sampling.draw(withReplacement, rates[strata.applyAsInt(pair)], random);
        });
    }

    /**
     * Exactly the fraction of each key's pairs, rounded up. A job counts them now. Each partition gets its share of a
     * key's quota, rounded at random, so every pair is equally likely to be chosen.
     */
    public static RddHandle sampleExactly(
            RddHandle pairs, boolean withReplacement, Map<?, Double> fractions, long seed) {
        double[] rates = rates(fractions);
        CapturedRecord keys = new CapturedRecord(new ArrayList<>(fractions.keySet()), pairs);
        long[][] counts = Actions.<long[]>collect(pairs.then(
                        new Op.MapPartitions((partition, all) -> {
                            ToIntFunction<@Nullable Object> strata = strata(keys);
                            long[] sizes = new long[rates.length];
                            all.forEachRemaining(pair -> sizes[strata.applyAsInt(pair)]++);
                            return List.of(sizes).iterator();
                        }),
                        false))
                .toArray(long[][]::new);
        long[][] quotas = quotas(counts, rates, withReplacement, new SplittableRandom(seed));
        return Sampling.choose(pairs, seed, (partition, random) -> {
            ToIntFunction<@Nullable Object> strata = strata(keys);
            long[] unseen = counts[partition].clone();
            long[] wanted = quotas[partition].clone();
            return pair -> {
                int stratum = strata.applyAsInt(pair);
                if (unseen[stratum] == 0) {
                    throw new IllegalStateException(
                            "sampleByKeyExact read its input twice and found different keys. Persist the input, or make its functions deterministic.");
                }
                long copies = withReplacement
                        ? binomial(wanted[stratum], 1.0 / (double) unseen[stratum], random)
                        : random.nextLong(unseen[stratum]) < wanted[stratum] ? 1 : 0;
                unseen[stratum]--;
                wanted[stratum] -= copies;
                return copies;
            };
        });
    }

    private static long[][] quotas(long[][] counts, double[] rates, boolean withReplacement, SplittableRandom random) {
        long[][] quotas = new long[counts.length][rates.length];
        for (int stratum = 0; stratum < rates.length; stratum++) {
            long total = 0;
            for (long[] sizes : counts) {
                total += sizes[stratum];
            }
            if (total == 0) {
                continue;
            }
            long quota =
                    (long) Math.ceil((withReplacement ? rates[stratum] : Math.min(1, rates[stratum])) * (double) total);
            BigInteger passed = BigInteger.valueOf(random.nextLong(total));
            for (int partition = 0; partition < counts.length; partition++) {
                BigInteger[] shareAndRest = passed.add(
                                BigInteger.valueOf(counts[partition][stratum]).multiply(BigInteger.valueOf(quota)))
                        .divideAndRemainder(BigInteger.valueOf(total));
                quotas[partition][stratum] = shareAndRest[0].longValue();
                passed = shareAndRest[1];
            }
        }
        return quotas;
    }

    /** Skips from success to success, so it takes about one draw for each. */
    private static long binomial(long trials, double chance, SplittableRandom random) {
        if (chance >= 1) {
            return trials;
        }
        long successes = -1;
        for (double used = 0; used <= (double) trials; successes++) {
            used += 1 + Math.floor(Math.log(1 - random.nextDouble()) / Math.log1p(-chance));
        }
        return successes;
    }

    private static double[] rates(Map<?, Double> fractions) {
        fractions.forEach((key, fraction) -> {
            if (!(fraction >= 0) || fraction.isInfinite()) {
                throw new IllegalArgumentException(
                        "The fraction of the key " + key + " must be at least 0, but is " + fraction);
            }
        });
        return fractions.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Gives the index of a pair's key among the keys. */
    private static ToIntFunction<@Nullable Object> strata(CapturedRecord keys) {
        List<?> all = (List<?>) requireNonNull(keys.copy());
        Map<Key, Integer> indexes = new HashMap<>();
        IntStream.range(0, all.size()).forEach(index -> indexes.put(new Key(all.get(index)), index));
        return pair -> {
            Integer index = indexes.get(new Key(Pairs.of(pair)._1()));
            if (index == null) {
                throw new NoSuchElementException(
                        "The fractions have none for the key " + Pairs.of(pair)._1());
            }
            return index;
        };
    }
}
