package org.apache.spark.partial;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An estimate, with an interval that holds the true value at some confidence. */
public class BoundedDouble {
    private final double mean;
    private final double confidence;
    private final double low;
    private final double high;

    public BoundedDouble(double mean, double confidence, double low, double high) {
        this.mean = mean;
        this.confidence = confidence;
        this.low = low;
        this.high = high;
    }

    public double mean() {
        return mean;
    }

    public double confidence() {
        return confidence;
    }

    public double low() {
        return low;
    }

    public double high() {
        return high;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BoundedDouble bounded && parts().equals(bounded.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "[%.3f, %.3f]", low, high);
    }

    private List<Double> parts() {
        return List.of(mean, confidence, low, high);
    }
}
