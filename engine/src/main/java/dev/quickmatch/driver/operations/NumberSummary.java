package dev.quickmatch.driver.operations;

import java.io.Serializable;

/** What the engine needs of an API's running statistics. A merge changes this one, and returns it. */
public interface NumberSummary<S extends NumberSummary<S>> extends Serializable {
    S merge(double value);

    S merge(S other);

    long count();

    double sum();

    double mean();

    double min();

    double max();
}
