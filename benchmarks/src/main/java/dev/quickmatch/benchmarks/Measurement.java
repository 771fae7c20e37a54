package dev.quickmatch.benchmarks;

import java.util.List;

/** The runs of one JVM, in their order. */
record Measurement(Engine engine, List<Run> runs) {
    double firstSeconds() {
        return runs.get(0).nanos() / 1e9;
    }

    double medianSeconds() {
        long[] nanos = runs.stream().mapToLong(Run::nanos).sorted().toArray();
        return (nanos[(nanos.length - 1) / 2] + nanos[nanos.length / 2]) / 2e9;
    }

    long peakMib() {
        return runs.stream().mapToLong(Run::peakMib).max().orElseThrow();
    }
}
