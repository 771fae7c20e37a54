package dev.quickmatch.benchmarks.input;

/** Randomness without state, so that any task can make any record. */
public final class Seeded {
    private Seeded() {}

    /** SplitMix64's finaliser: a bijection in which every bit of the input changes half the output. */
    public static long mix(long value) {
        long z = value + 0x9E3779B97F4A7C15L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** A hash of two values that depends on their order. */
    public static long mix(long first, long second) {
        return mix(mix(first) + second);
    }

    /** From 0 up to {@code bound}, by the upper half of the bits. */
    public static long below(long bits, int bound) {
        return ((bits >>> 32) * bound) >>> 32;
    }

    /** From 0 up to 1. */
    public static double fraction(long bits) {
        return (bits >>> 11) * 0x1.0p-53;
    }
}
