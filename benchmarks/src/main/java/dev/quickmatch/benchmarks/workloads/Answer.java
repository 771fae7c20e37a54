package dev.quickmatch.benchmarks.workloads;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a run computed, small enough to compare between JVMs.
 *
 * @param exact a count or a checksum of every record
 * @param approximate results whose last digits depend on the order of additions
 */
public record Answer(long exact, List<Double> approximate) {
    private static final double RELATIVE_TOLERANCE = 1e-9;

    public static Answer of(long exact, double... approximate) {
        return new Answer(exact, Arrays.stream(approximate).boxed().toList());
    }

    /** Reads what {@link #toString} wrote. */
    public static Answer parse(String text) {
        List<String> words = List.of(text.split(" ", -1));
        return new Answer(
                Long.parseLong(words.get(0)),
                words.stream().skip(1).map(Double::valueOf).toList());
    }

    /** NaN agrees with nothing. */
    public boolean agreesWith(Answer other) {
        return exact == other.exact
                && approximate.size() == other.approximate.size()
                && IntStream.range(0, approximate.size())
                        .allMatch(i -> isClose(approximate.get(i), other.approximate.get(i)));
    }

    @Override
    public String toString() {
        return exact + approximate.stream().map(value -> " " + value).collect(Collectors.joining());
    }

    private static boolean isClose(double a, double b) {
        return Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.min(Math.abs(a), Math.abs(b));
    }
}
