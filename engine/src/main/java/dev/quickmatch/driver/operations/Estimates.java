package dev.quickmatch.driver.operations;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Failures;
import dev.quickmatch.driver.coordination.JobHandle;
import dev.quickmatch.plan.Output;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Answers from the partitions that are done when the time is up. They are taken as a random sample of all partitions,
 * so the interval widens with how much they differ. One partition alone says nothing about that, and bounds nothing.
 */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Estimates {

    private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    /** An estimated number, which lies from {@code low} to {@code high} with this confidence. */
    public record Interval(double mean, double confidence, double low, double high) {}

    /**
     * The answer when the time was up.
     *
     * @param whole the answer from all partitions, or the job's failure
     */
    public record Estimate<R>(R initial, boolean isFinal, CompletableFuture<R> whole) {}

    /** The results of the finished partitions. */
    private record Sample<P>(List<P> results, int partitions, double confidence) {
        boolean isWhole() {
            return results.size() == partitions;
        }

        /** The sum over all partitions. A count cannot be less than what has been seen. */
        Interval total(ToDoubleFunction<P> part, boolean isCount) {
            double seen = results.stream().mapToDouble(part).sum();
            if (isWhole()) {
                return new Interval(seen, 1, seen, seen);
            }
            double estimate = results.isEmpty() ? 0 : seen * partitions / results.size();
            double margin = partitions * margin(part);
            return new Interval(
                    estimate,
                    results.isEmpty() ? 0 : confidence,
                    Math.max(isCount ? seen : -UNBOUNDED, estimate - margin),
                    estimate + margin);
        }

        /** Half the interval for the mean of a number over all partitions. */
        double margin(ToDoubleFunction<P> part) {
            int done = results.size();
            if (done < 2 || confidence == 1) {
                return UNBOUNDED;
            }
            double variance =
                    StatUtils.variance(results.stream().mapToDouble(part).toArray());
            double deviations = new TDistribution(null, done - 1).inverseCumulativeProbability((1 + confidence) / 2);
            return deviations * Math.sqrt(variance / done * (1 - (double) done / partitions));
        }
    }

    private Estimates() {}

    public static Estimate<Interval> count(RddHandle rdd, long timeoutMillis, double confidence) {
        return Estimates.<Long, Interval>run(
                rdd, new Output.Count(), timeoutMillis, confidence, sample -> sample.total(Long::doubleValue, true));
    }

    @SuppressWarnings("unchecked") // The fold starts from such a map.
    public static <T extends @Nullable Object> Estimate<Map<T, Interval>> countByValue(
            RddHandle rdd, long timeoutMillis, double confidence) {
        Output counting = new Output.Fold(true, new HashMap<>(), (counts, record) -> {
            ((Map<@Nullable Object, Long>) counts).merge(record, 1L, Long::sum);
            return counts;
        });
        return Estimates.<Map<T, Long>, Map<T, Interval>>run(rdd, counting, timeoutMillis, confidence, sample -> {
            Map<T, Interval> totals = new HashMap<>();
            for (Map<T, Long> counts : sample.results()) {
                counts.keySet()
                        .forEach(value -> totals.computeIfAbsent(
                                value, absent -> sample.total(other -> (double) other.getOrDefault(value, 0L), true)));
            }
            return totals;
        });
    }

    public static <S extends NumberSummary<S>> Estimate<Interval> sum(
            RddHandle numbers, Supplier<S> empty, long timeoutMillis, double confidence) {
        return Estimates.<S, Interval>run(
                numbers, summarise(empty.get()), timeoutMillis, confidence, sample -> sample.total(S::sum, false));
    }

    public static <S extends NumberSummary<S>> Estimate<Interval> mean(
            RddHandle numbers, Supplier<S> empty, long timeoutMillis, double confidence) {
        return Estimates.<S, Interval>run(numbers, summarise(empty.get()), timeoutMillis, confidence, sample -> {
            S all = empty.get();
            sample.results().forEach(all::merge);
            double mean = all.mean();
            if (sample.isWhole()) {
                return new Interval(mean, 1, mean, mean);
            } else if (all.count() == 0) {
                return new Interval(0, 0, -UNBOUNDED, UNBOUNDED);
            }
            double margin = sample.margin(part -> part.sum() - mean * (double) part.count())
                    * sample.results().size()
                    / (double) all.count();
            return new Interval(mean, confidence, mean - margin, mean + margin);
        });
    }

    private static Output summarise(NumberSummary<?> empty) {
        return new Output.Fold(true, empty, (summary, number) -> ((NumberSummary<?>) summary).merge((Double) number));
    }

    /** The job goes on after the time is up, to give the final value. */
    @SuppressWarnings("unchecked") // Each caller knows what its output returns.
    private static <P, R> Estimate<R> run(
            RddHandle rdd, Output output, long timeoutMillis, double confidence, Function<Sample<P>, R> estimator) {
        if (!(confidence >= 0 && confidence <= 1)) {
            throw new IllegalArgumentException("The confidence must be from 0 to 1, but is " + confidence);
        }
        JobHandle job = Actions.start(rdd, output);
        Supplier<R> estimate = () -> estimator.apply(new Sample<>(
                job.finished().stream()
                        .map(partition -> (P) job.resultOf(partition).next())
                        .toList(),
                rdd.partitions(),
                confidence));
        boolean ended = job.await(timeoutMillis);
        Estimate<R> result = new Estimate<>(estimate.get(), ended, new CompletableFuture<>());
        if (ended) {
            result.whole().complete(result.initial());
        } else {
            new DaemonThreads("estimate")
                    .newThread(() -> {
                        try {
                            job.await();
                            result.whole().complete(estimate.get());
                        } catch (Exception e) {
                            result.whole().completeExceptionally(e);
                        } catch (Error e) {
                            result.whole()
                                    .completeExceptionally(
                                            Failures.of("The final value cannot be computed on the driver", e));
                        }
                    })
                    .start();
        }
        return result;
    }
}
