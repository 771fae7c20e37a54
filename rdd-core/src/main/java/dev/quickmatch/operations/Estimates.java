package dev.quickmatch.operations;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.driver.Actions;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.driver.JobHandle;
import dev.quickmatch.plan.Output;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.spark.SparkException;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.util.StatCounter;
import org.jspecify.annotations.Nullable;

/**
 * Answers from the partitions that are done when the time is up. They are taken as a random sample of all partitions,
 * so the interval widens with how much they differ. One partition alone says nothing about that, and bounds nothing.
 */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
public final class Estimates {
    public static final double DEFAULT_CONFIDENCE = 0.95;

    private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    /** The results of the finished partitions. */
    private record Sample<P>(List<P> results, int partitions, double confidence) {
        boolean isWhole() {
            return results.size() == partitions;
        }

        /** The sum over all partitions. A count cannot be less than what has been seen. */
        BoundedDouble total(ToDoubleFunction<P> part, boolean isCount) {
            double seen = results.stream().mapToDouble(part).sum();
            if (isWhole()) {
                return new BoundedDouble(seen, 1, seen, seen);
            }
            double estimate = results.isEmpty() ? 0 : seen * partitions / results.size();
            double margin = partitions * margin(part);
            return new BoundedDouble(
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
            StatCounter spread = new StatCounter();
            results.forEach(result -> spread.merge(part.applyAsDouble(result)));
            double deviations = new TDistribution(null, done - 1).inverseCumulativeProbability((1 + confidence) / 2);
            return deviations * Math.sqrt(spread.sampleVariance() / done * (1 - (double) done / partitions));
        }
    }

    private Estimates() {}

    public static PartialResult<BoundedDouble> count(Dataset data, long timeoutMillis, double confidence) {
        return Estimates.<Long, BoundedDouble>run(
                data, new Output.Count(), timeoutMillis, confidence, sample -> sample.total(Long::doubleValue, true));
    }

    @SuppressWarnings("unchecked") // The fold starts from such a map.
    public static <T extends @Nullable Object> PartialResult<Map<T, BoundedDouble>> countByValue(
            Dataset data, long timeoutMillis, double confidence) {
        Output counting = new Output.Fold(true, new HashMap<>(), (counts, record) -> {
            ((Map<@Nullable Object, Long>) counts).merge(record, 1L, Long::sum);
            return counts;
        });
        return Estimates.<Map<T, Long>, Map<T, BoundedDouble>>run(data, counting, timeoutMillis, confidence, sample -> {
            Map<T, BoundedDouble> totals = new HashMap<>();
            for (Map<T, Long> counts : sample.results()) {
                counts.keySet()
                        .forEach(value -> totals.computeIfAbsent(
                                value, absent -> sample.total(other -> (double) other.getOrDefault(value, 0L), true)));
            }
            return totals;
        });
    }

    public static PartialResult<BoundedDouble> sum(Dataset numbers, long timeoutMillis, double confidence) {
        return Estimates.<StatCounter, BoundedDouble>run(
                numbers, statistics(), timeoutMillis, confidence, sample -> sample.total(StatCounter::sum, false));
    }

    public static PartialResult<BoundedDouble> mean(Dataset numbers, long timeoutMillis, double confidence) {
        return Estimates.<StatCounter, BoundedDouble>run(numbers, statistics(), timeoutMillis, confidence, sample -> {
            StatCounter all = new StatCounter();
            sample.results().forEach(all::merge);
            double mean = all.mean();
            if (sample.isWhole()) {
                return new BoundedDouble(mean, 1, mean, mean);
            } else if (all.count() == 0) {
                return new BoundedDouble(0, 0, -UNBOUNDED, UNBOUNDED);
            }
            double margin = sample.margin(part -> part.sum() - mean * (double) part.count())
                    * sample.results().size()
                    / (double) all.count();
            return new BoundedDouble(mean, confidence, mean - margin, mean + margin);
        });
    }

    private static Output statistics() {
        return new Output.Fold(
                true, new StatCounter(), (counter, number) -> ((StatCounter) counter).merge((Double) number));
    }

    /** The job goes on after the time is up, to give the final value. */
    @SuppressWarnings("unchecked") // Each caller knows what its output returns.
    private static <P, R> PartialResult<R> run(
            Dataset data, Output output, long timeoutMillis, double confidence, Function<Sample<P>, R> estimator) {
        if (!(confidence >= 0 && confidence <= 1)) {
            throw new IllegalArgumentException("The confidence must be from 0 to 1, but is " + confidence);
        }
        JobHandle job = Actions.start(data, output);
        Supplier<R> estimate = () -> estimator.apply(new Sample<>(
                job.finished().stream()
                        .map(partition -> (P) job.resultOf(partition).next())
                        .toList(),
                data.partitions(),
                confidence));
        boolean ended = job.await(timeoutMillis);
        PartialResult<R> result = new PartialResult<>(estimate.get(), ended);
        if (!ended) {
            new DaemonThreads("estimate")
                    .newThread(() -> {
                        try {
                            job.await();
                            result.setFinalValue(estimate.get());
                        } catch (Exception e) {
                            result.setFailure(e);
                        } catch (Error e) {
                            result.setFailure(
                                    new SparkException("The final value cannot be computed on the driver", e));
                        }
                    })
                    .start();
        }
        return result;
    }
}
