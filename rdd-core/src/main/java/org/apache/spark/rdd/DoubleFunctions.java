package org.apache.spark.rdd;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.operations.Estimates;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Statistics;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.apache.spark.util.StatCounter;
import scala.Tuple2;

/** The operations of an RDD of numbers. {@code JavaDoubleRDD} describes each. */
@Internal
public final class DoubleFunctions {
    private final RddHandle numbers;

    public DoubleFunctions(RDD<Double> rdd) {
        this.numbers = rdd.engineRdd();
    }

    public double sum() {
        return Statistics.sum(numbers);
    }

    public StatCounter stats() {
        return Statistics.summary(numbers, new StatCounter());
    }

    public PartialResult<BoundedDouble> meanApprox(long timeoutMillis, double confidence) {
        return PartialResults.ofNumber(Estimates.mean(numbers, StatCounter::new, timeoutMillis, confidence));
    }

    public PartialResult<BoundedDouble> sumApprox(long timeoutMillis, double confidence) {
        return PartialResults.ofNumber(Estimates.sum(numbers, StatCounter::new, timeoutMillis, confidence));
    }

    public Tuple2<double[], long[]> histogram(int buckets) {
        double[] edges = Statistics.evenEdges(stats(), buckets);
        return new Tuple2<>(edges, histogram(edges, true));
    }

    public long[] histogram(double[] edges, boolean even) {
        return Statistics.histogram(numbers, edges, even);
    }
}
