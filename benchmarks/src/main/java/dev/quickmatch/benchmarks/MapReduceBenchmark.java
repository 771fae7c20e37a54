package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Logistic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.ParseException;

/** {@code benchmarks/run mapreduce}: a step of logistic regression, over cached points and as a MapReduce job. */
public final class MapReduceBenchmark {
    private static final String USAGE = """
            Usage: benchmarks/run mapreduce
            Times a step of the workload logistic on a mini cluster: on Quickmatch, and as a Hadoop MapReduce job.""";

    private MapReduceBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            if (args.length > 0) {
                throw new ParseException(USAGE);
            }
            List<String> problems = new ArrayList<>();
            Plan plan = Plan.parse("--master", "yarn", "--engines", "quickmatch,floor", "logistic");
            Comparison logistic = Benchmark.compare(plan, problems).get(0);
            return problems.isEmpty() ? compare(logistic.of(Engine.QUICKMATCH).orElseThrow()) : problems;
        });
    }

    private static List<String> compare(Measurement quickmatch) throws IOException, InterruptedException {
        Path log = Checkout.log("logistic-mapreduce.log");
        Path results = Checkout.log("logistic-mapreduce.runs");
        Process client = MapReduceClient.command(results)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (client.waitFor() != 0) {
            return List.of("MapReduce failed. See " + log);
        }
        long quickestNanos = Files.readAllLines(results).stream()
                .mapToLong(Long::parseLong)
                .min()
                .orElseThrow();
        double theirs = quickestNanos / 1e9;
        double ours = quickmatch.medianSeconds() / Logistic.STEPS;
        System.out.printf(
                Locale.ROOT,
                "| MapReduce's quickest step | Quickmatch's mean step | × MapReduce |%n|--:|--:|--:|%n| %.1f s | %.3f s | %.0f |%n",
                theirs,
                ours,
                theirs / ours);
        return List.of();
    }
}
