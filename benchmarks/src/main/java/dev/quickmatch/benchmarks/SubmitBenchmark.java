package dev.quickmatch.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.cli.ParseException;

/** {@code benchmarks/run submit}: {@link TinyJob}, from the submitter's start to its exit. */
public final class SubmitBenchmark {
    private static final String USAGE = """
            Usage: benchmarks/run submit local|standalone|yarn
            Times a tiny job on Spark and on Quickmatch: with local[2], in client mode on each one's running standalone
            cluster, or in cluster mode on one mini cluster.""";
    private static final int RUNS = 5;
    private static final int LIMIT_SECONDS = 180;

    private SubmitBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            try {
                switch (String.join(" ", args)) {
                    case "local" -> locally();
                    case "standalone" -> onStandalone();
                    case "yarn" -> onYarn();
                    default -> throw new ParseException(USAGE);
                }
                return List.of();
            } catch (Jvms.FailedException e) {
                return List.of(String.valueOf(e.getMessage()));
            }
        });
    }

    private static void locally() throws IOException, InterruptedException, Jvms.FailedException {
        Commands commands = new Commands(null);
        List<String> job = tinyJob("--master", "local[2]");
        compare(
                commands.spark(List.of("-Xmx1g", "-XX:+UseParallelGC"), List.of("spark.driver.host=127.0.0.1"), job),
                commands.quickmatch(List.of(), job),
                () -> {});
    }

    private static void onStandalone() throws IOException, InterruptedException, Jvms.FailedException {
        Commands commands = new Commands(null);
        List<String> options = Stream.concat(Commands.PARALLEL_COLLECTOR.stream(), Commands.MEMORY_OPTIONS.stream())
                .toList();
        try (StandaloneClusters clusters = new StandaloneClusters(commands)) {
            compare(
                    commands.spark(
                            Stream.concat(Stream.of("-Xmx1g"), options.stream()).toList(),
                            List.of(
                                    "spark.driver.host=127.0.0.1",
                                    "spark.executor.extraJavaOptions=" + String.join(" ", options)),
                            tinyJob("--master", clusters.sparkUrl)),
                    commands.quickmatch(List.of(clusters.secret), tinyJob("--master", clusters.quickmatchUrl)),
                    clusters::awaitIdle);
        }
    }

    /** Spark's JVMs get the options that ours do, and its first job does not wait for executors to register. */
    private static void onYarn() throws IOException, InterruptedException, Jvms.FailedException {
        try (YarnCluster cluster = new YarnCluster(List.of())) {
            Commands commands = new Commands(cluster);
            List<String> job = tinyJob(
                    "--master",
                    "yarn",
                    "--deploy-mode",
                    "cluster",
                    "--num-executors",
                    "1",
                    "--driver-memory",
                    "512m",
                    "--executor-memory",
                    "512m");
            ProcessBuilder spark = commands.spark(
                    List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
                    List.of(
                            "spark.scheduler.minRegisteredResourcesRatio=0",
                            "spark.driver.extraJavaOptions=-XX:+UseParallelGC",
                            "spark.executor.extraJavaOptions=-XX:+UseParallelGC"),
                    job);
            compare(spark, commands.quickmatch(List.of(), job), cluster::awaitIdle);
        }
    }

    private static List<String> tinyJob(String... options) {
        return Stream.concat(Stream.of(options), Stream.of("--class", TinyJob.class.getName(), Checkout.JAR))
                .toList();
    }

    /** The engines take turns, since a machine's speed drifts. */
    private static void compare(ProcessBuilder spark, ProcessBuilder quickmatch, Runnable settle)
            throws IOException, InterruptedException, Jvms.FailedException {
        List<Double> sparks = new ArrayList<>();
        List<Double> ours = new ArrayList<>();
        System.out.println("| Run | Spark | Quickmatch | × Spark |\n|---|--:|--:|--:|");
        for (int run = 0; run <= RUNS; run++) {
            double sparkSeconds = time("spark", spark);
            settle.run();
            double ourSeconds = time("quickmatch", quickmatch);
            settle.run();
            // In the first round nothing is cached, and a cluster's own code is cold.
            printRow(run == 0 ? "warm-up" : Integer.toString(run), sparkSeconds, ourSeconds);
            if (run > 0) {
                sparks.add(sparkSeconds);
                ours.add(ourSeconds);
            }
        }
        printRow("Median", median(sparks), median(ours));
    }

    private static double time(String engine, ProcessBuilder command)
            throws IOException, InterruptedException, Jvms.FailedException {
        Path log = Checkout.log("submit-" + engine + ".log");
        long startNanos = System.nanoTime();
        Process submitter = command.redirectOutput(log.toFile()).start();
        boolean ended = submitter.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS);
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        if (!ended || submitter.exitValue() != 0) {
            submitter.destroyForcibly();
            throw new Jvms.FailedException(
                    "The job " + (ended ? "failed" : "hangs") + " on " + engine + ". See " + log);
        }
        return seconds;
    }

    private static void printRow(String name, double sparkSeconds, double ourSeconds) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f s | %.2f s | %.1f |%n",
                name,
                sparkSeconds,
                ourSeconds,
                sparkSeconds / ourSeconds);
    }

    private static double median(List<Double> seconds) {
        return seconds.stream().sorted().toList().get(RUNS / 2);
    }
}
