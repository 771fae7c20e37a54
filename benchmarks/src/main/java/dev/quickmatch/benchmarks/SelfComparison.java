package dev.quickmatch.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** {@code benchmarks/run growth} and {@code benchmarks/run long}: Quickmatch against itself, under two plans. */
public final class SelfComparison {
    private static final String USAGE = """
            Usage: benchmarks/run growth [OPTIONS] [WORKLOAD...]   At the given scale, and at ten times that.
                   benchmarks/run long [OPTIONS] [WORKLOAD...]     Each in a JVM of its own, and all in one.
            The options are those of benchmarks/run, but only Quickmatch runs.""";

    private SelfComparison() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            Plan plan = Plan.parse(Arrays.copyOfRange(args, 1, args.length));
            boolean growth = args[0].equals("growth");
            List<String> problems = new ArrayList<>();
            List<Comparison> first = Benchmark.compare(plan.ofQuickmatch(plan.scale(), false), problems);
            List<Comparison> second =
                    Benchmark.compare(plan.ofQuickmatch(plan.scale() * (growth ? 10 : 1), !growth), problems);
            System.out.println(
                    growth
                            ? Report.change("Once", first, "Ten times", second)
                            : Report.change("Alone", first, "Together", second));
            System.out.println(Report.conditions(plan));
            return problems;
        });
    }
}
