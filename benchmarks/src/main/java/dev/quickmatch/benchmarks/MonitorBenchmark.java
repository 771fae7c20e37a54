package dev.quickmatch.benchmarks;

import java.util.List;
import java.util.stream.IntStream;
import java.util.Locale;
import java.io.IOException;
import java.util.ArrayList;

import java.nio.file.Path;
/** {@code benchmarks/run monitor}: what the web UI costs a {@link MonitorJob}. */
public final class MonitorBenchmark {
    private static final String USAGE = """
            Usage: benchmarks/run monitor

            Times a first job, and jobs of 10,000 tiny tasks, with the web UI off and on.""";
    private static final int PAIRS = 7;
    private static final int SECONDS = 3;

    private MonitorBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            List<long[]> off = new ArrayList<>();
            List<long[]> on = new ArrayList<>();
            for (int pair = 0; pair < PAIRS; pair++) {
                // Each goes first in turn, since a machine's speed drifts.
                for (boolean enabled : List.of(pair % 2 == 0, pair % 2 != 0)) {
                    (enabled ? on : off).add(run(enabled));
                }
            }
            System.out.println("| Work | Off, ms | On, ms | Median ratio | Least | Most |\n|---|--:|--:|--:|--:|--:|");
            print("Context and first job", 0, off, on);
            print("10,000 tasks", 1, off, on);
            return List.of();
        });
    }

    private static void print(String work, int column, List<long[]> off, List<long[]> on) {
        double[] ratios = IntStream.range(0, PAIRS).mapToDouble(pair -> (double) on.get(pair)[column] / (double) off.get(pair)[column]).sorted().toArray();
        System.out.printf(Locale.ROOT, "| %s | %.1f | %.1f | %.2f | %.2f | %.2f |%n", work, medianMillis(off, column), medianMillis(on, column), ratios[PAIRS / 2], ratios[0], ratios[PAIRS - 1]);
    }

    private static double medianMillis(List<long[]> runs, int column) {
        return (double) runs.stream().mapToLong(run -> run[column]).sorted().toArray()[PAIRS / 2] / 1e6;
    }

    private static long[] run(boolean enabled) throws IOException, InterruptedException {
        Path checkout = Path.of(System.getenv("QUICKMATCH_HOME"));
        Process process = new ProcessBuilder(checkout.resolve("bin/spark-submit").toString(), "--master", "local[2]", "--driver-memory", "4g", "--properties-file", "/dev/null",
            "--conf", "spark.ui.enabled=" + enabled, "--conf", "spark.ui.showConsoleProgress=false", "--class", MonitorJob.class.getName(),
            checkout.resolve("benchmarks/target/quickmatch-benchmarks.jar").toString(), Integer.toString(SECONDS)).redirectError(ProcessBuilder.Redirect.INHERIT).start();
        long[] nanos = process.inputReader().lines().mapToLong(Long::parseLong).toArray();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("The job failed.");
        }
        return nanos;
    }
}
