package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.input.Seeded;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * {@code PAIRS}: makes contexts with the web UI off and on in turn, all in one JVM, since two JVMs differ by more than
 * the UI costs. Each repeats the job of the {@code tasks} workload for long enough to take in the work that the UI does
 * on its timer. Prints a table.
 */
public final class MonitorJob {
    private static final int TASKS = 10_000;
    private static final int WARM_UP_PAIRS = 2;
    private static final Duration WINDOW = Duration.ofMillis(1_200);

    /** From nothing to the end of a tiny first job, and the mean of the others. */
    private record Timing(double firstMillis, double jobMillis) {}

    private record Pair(Timing off, Timing on) {}

    private MonitorJob() {}

    public static void main(String[] args) {
        List<Pair> pairs = new ArrayList<>();
        for (int pair = -WARM_UP_PAIRS; pair < Integer.parseInt(args[0]); pair++) {
            // Each goes first in turn, since a machine's speed drifts.
            boolean onFirst = pair % 2 == 0;
            Timing first = measure(onFirst);
            Timing second = measure(!onFirst);
            if (pair >= 0) {
                pairs.add(onFirst ? new Pair(second, first) : new Pair(first, second));
            }
        }
        System.out.println(
                "| Work | Off, ms | On, ms | Median ratio | Middle half of the ratios |\n|---|--:|--:|--:|--:|");
        print("A context and its first job", pairs, Timing::firstMillis);
        print("10,000 tasks", pairs, Timing::jobMillis);
    }

    private static Timing measure(boolean enabled) {
        List<Long> records = LongStream.range(0, TASKS).boxed().toList();
        System.gc();
        long start = System.nanoTime();
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf()
                .set("spark.ui.enabled", Boolean.toString(enabled))
                .set("spark.ui.showConsoleProgress", "false"))) {
            sc.parallelize(List.of(1, 2)).count();
            long ready = System.nanoTime();
            int jobs = 0;
            for (; System.nanoTime() - ready < WINDOW.toNanos(); jobs++) {
                sc.parallelize(records, TASKS).map(record -> Seeded.mix(record)).reduce(Long::sum);
            }
            return new Timing((double) (ready - start) / 1e6, (double) (System.nanoTime() - ready) / 1e6 / jobs);
        }
    }

    private static void print(String work, List<Pair> pairs, ToDoubleFunction<Timing> millis) {
        ToDoubleFunction<Pair> off = pair -> millis.applyAsDouble(pair.off());
        ToDoubleFunction<Pair> on = pair -> millis.applyAsDouble(pair.on());
        ToDoubleFunction<Pair> ratio = pair -> on.applyAsDouble(pair) / off.applyAsDouble(pair);
        System.out.printf(
                Locale.ROOT,
                "| %s | %.1f | %.1f | %.2f | %.2f to %.2f |%n",
                work,
                quartile(2, pairs, off),
                quartile(2, pairs, on),
                quartile(2, pairs, ratio),
                quartile(1, pairs, ratio),
                quartile(3, pairs, ratio));
    }

    private static double quartile(int which, List<Pair> pairs, ToDoubleFunction<Pair> measure) {
        return pairs.stream().mapToDouble(measure).sorted().toArray()[which * (pairs.size() - 1) / 4];
    }
}
