package org.apache.spark.rdd;

import dev.quickmatch.driver.operations.Estimates.Estimate;
import dev.quickmatch.driver.operations.Estimates.Interval;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.jspecify.annotations.Nullable;

/** The engine's estimates, under the API's types. */
final class PartialResults {
    private PartialResults() {}

    static PartialResult<BoundedDouble> ofNumber(Estimate<Interval> estimate) {
        return of(estimate, PartialResults::bounded);
    }

    static <K extends @Nullable Object> PartialResult<Map<K, BoundedDouble>> ofMap(
            Estimate<Map<K, Interval>> estimate) {
        return of(estimate, intervals -> {
            Map<K, BoundedDouble> numbers = new HashMap<>();
            intervals.forEach((key, interval) -> numbers.put(key, bounded(interval)));
            return numbers;
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The result takes the failure.
    private static <E, R> PartialResult<R> of(Estimate<E> estimate, Function<E, R> convert) {
        PartialResult<R> result = new PartialResult<>(convert.apply(estimate.initial()), estimate.isFinal());
        if (!estimate.isFinal()) {
            estimate.whole().whenComplete((whole, failure) -> {
                if (failure == null) {
                    result.setFinalValue(convert.apply(whole));
                } else {
                    result.setFailure((Exception) failure);
                }
            });
        }
        return result;
    }

    private static BoundedDouble bounded(Interval interval) {
        return new BoundedDouble(interval.mean(), interval.confidence(), interval.low(), interval.high());
    }
}
