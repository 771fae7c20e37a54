package dev.quickmatch.benchmarks.large;

import java.io.Serializable;

/** What a program saw: so many records of output, which held so many records of input with this sum of numbers. */
record Tally(long outputs, long inputs, long sum) implements Serializable {
    static final Tally NONE = new Tally(0, 0, 0);

    static Tally of(long number) {
        return new Tally(1, 1, number);
    }

    Tally plus(Tally other) {
        return new Tally(outputs + other.outputs, inputs + other.inputs, sum + other.sum);
    }

    /** Throws unless the outputs held the records numbered {@code from} up to {@code to}. */
    void expect(long expectedOutputs, long from, long to) {
        Tally expected = new Tally(expectedOutputs, to - from, (from + to - 1) * (to - from) / 2);
        if (!equals(expected)) {
            throw new IllegalStateException("The answer is " + this + ", but should be " + expected);
        }
    }
}
