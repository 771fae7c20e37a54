package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.RecoveryJob.Pace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** {@code benchmarks/run recovery}: what it costs {@link RecoveryJob} to lose one of four executors halfway. */
public final class RecoveryBenchmark {
    private static final String USAGE = """
            Usage: benchmarks/run recovery [KEY=VALUE]...
            Times an iterative job on four executors, with and without the loss of one, under these settings.""";

    private static final double TARGET = 1.2;
    private static final int PAIRS = 3;
    private static final int LOSS_ROUND = RecoveryJob.ROUNDS / 2;

    private record Timing(String answer, List<Long> roundNanos) {
        double seconds(int fromRound, int toRound) {
            return roundNanos.subList(fromRound, toRound).stream()
                            .mapToLong(Long::longValue)
                            .sum()
                    / 1e9;
        }

        /** Without the first round, in which the executors start and the cache fills. */
        double seconds() {
            return seconds(1, roundNanos.size());
        }
    }

    /** Two fresh applications, one right after the other. */
    private record Pair(Timing whole, Timing lossy) {
        double ratio() {
            return lossy.seconds() / whole.seconds();
        }

        double extraSeconds(int fromRound, int toRound) {
            return lossy.seconds(fromRound, toRound) - whole.seconds(fromRound, toRound);
        }
    }

    private RecoveryBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> settings = List.of(args);
        if (!settings.stream().allMatch(setting -> setting.contains("="))) {
            System.out.println(USAGE);
            System.exit(settings.contains("--help") ? 0 : 1);
        }
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
        System.out.println("| Tasks | No loss | One lost | Ratio | Extra before the loss | In its round | After it |");
        System.out.println("|---|--:|--:|--:|--:|--:|--:|");
        List<String> verdicts = new ArrayList<>();
        for (Pace pace : Pace.values()) {
            List<Pair> pairs = measure(pace, settings);
            double ratio = pairs.get(pairs.size() / 2).ratio();
            verdicts.add(String.format(
                    Locale.ROOT,
                    "%s: the median of %d ratios is %.2f, which %s the target of %.1f.",
                    name(pace),
                    pairs.size(),
                    ratio,
                    ratio <= TARGET ? "meets" : "misses",
                    TARGET));
        }
        System.out.println("\n" + String.join("\n", verdicts) + "\nAll answers agree.");
    }

    /** In the order of their ratios. */
    private static List<Pair> measure(Pace pace, List<String> settings) throws IOException, InterruptedException {
        List<Pair> pairs = new ArrayList<>();
        while (pairs.size() < PAIRS) {
            Pair pair = new Pair(run(pace, false, settings), run(pace, true, settings));
            if (!pair.whole().answer().equals(pair.lossy().answer())) {
                throw new IllegalStateException("The loss changed the answer: " + pair);
            }
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f s | %.2f s | %.2f | %+.2f s | %+.2f s | %+.2f s |%n",
                    name(pace),
                    pair.whole().seconds(),
                    pair.lossy().seconds(),
                    pair.ratio(),
                    pair.extraSeconds(1, LOSS_ROUND),
                    pair.extraSeconds(LOSS_ROUND, LOSS_ROUND + 1),
                    pair.extraSeconds(LOSS_ROUND + 1, RecoveryJob.ROUNDS));
            pairs.add(pair);
        }
        pairs.sort(Comparator.comparingDouble(Pair::ratio));
        return pairs;
    }

    private static Timing run(Pace pace, boolean lose, List<String> settings) throws IOException, InterruptedException {
        Path checkout = Path.of(System.getenv("QUICKMATCH_HOME"));
        Path target = checkout.resolve("benchmarks/target");
        Path log = Files.createDirectories(target.resolve("logs")).resolve("recovery.log");
        List<String> command =
                new ArrayList<>(List.of(checkout.resolve("bin/spark-submit").toString()));
        command.addAll(List.of("--master", "local-cluster[4,1,512]", "--driver-memory", "256m"));
        command.addAll(List.of("--properties-file", "/dev/null", "--class", RecoveryJob.class.getName()));
        settings.forEach(setting -> command.addAll(List.of("--conf", setting)));
        command.addAll(
                List.of(target.resolve("quickmatch-benchmarks.jar").toString(), pace.name(), Boolean.toString(lose)));

        Process process =
                new ProcessBuilder(command).redirectError(log.toFile()).start();
        List<String> lines = process.inputReader().lines().toList();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("The job failed. See " + log);
        }
        long losses = Files.readAllLines(log).stream()
                .filter(line -> line.contains("Lost executor"))
                .count();
        if (losses != (lose ? 1 : 0)) {
            throw new IllegalStateException("The job lost " + losses + " executors. See " + log);
        }
        return new Timing(
                lines.get(0), lines.stream().skip(1).map(Long::valueOf).toList());
    }

    private static String name(Pace pace) {
        return pace.name().toLowerCase(Locale.ROOT);
    }
}
