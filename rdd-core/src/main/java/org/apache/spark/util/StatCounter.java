package org.apache.spark.util;

import dev.quickmatch.driver.operations.NumberSummary;
import java.io.Serializable;
import java.util.Locale;

/** The count, mean, variance and extremes of numbers, kept in a way that stays accurate over many. */
public class StatCounter implements NumberSummary<StatCounter>, Serializable {
    private static final long serialVersionUID = 1L;

    private long count;
    private double mean;
    private double squaredDeviations;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;

    public StatCounter() {}

    @Override
    public StatCounter merge(double value) {
        double deviation = value - mean;
        mean += deviation / (double) ++count;
        squaredDeviations += deviation * (value - mean);
        min = Math.min(min, value);
        max = Math.max(max, value);
        return this;
    }

    @Override
    public StatCounter merge(StatCounter other) {
        if (count == 0) {
            mean = other.mean;
            squaredDeviations = other.squaredDeviations;
        } else if (other.count > 0) {
            double gap = other.mean - mean;
            double otherShare = (double) other.count / (double) (count + other.count);
            squaredDeviations += other.squaredDeviations + gap * gap * (double) count * otherShare;
            mean += gap * otherShare;
        }
        count += other.count;
        min = Math.min(min, other.min);
        max = Math.max(max, other.max);
        return this;
    }

    public StatCounter copy() {
        return new StatCounter().merge(this);
    }

    @Override
    public long count() {
        return count;
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double sum() {
        return (double) count * mean;
    }

    @Override
    public double max() {
        return max;
    }

    @Override
    public double min() {
        return min;
    }

    public double variance() {
        return popVariance();
    }

    /** NaN for no numbers. */
    public double popVariance() {
        return count == 0 ? Double.NaN : squaredDeviations / (double) count;
    }

    /** NaN for fewer than two numbers. */
    public double sampleVariance() {
        return count <= 1 ? Double.NaN : squaredDeviations / (double) (count - 1);
    }

    public double stdev() {
        return popStdev();
    }

    public double popStdev() {
        return Math.sqrt(popVariance());
    }

    public double sampleStdev() {
        return Math.sqrt(sampleVariance());
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "(count: %d, mean: %f, stdev: %f, max: %f, min: %f)", count, mean, stdev(), max, min);
    }
}
