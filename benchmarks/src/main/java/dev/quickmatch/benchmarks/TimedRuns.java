package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.workloads.Answer;
import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The main class of each measured JVM. Whichever engine is on its class path runs the programs. */
public final class TimedRuns {
    private TimedRuns() {}

    /** Takes what {@link #arguments} gave, and writes one {@link Run} to a line, workload after workload. */
    public static void main(String[] args) throws IOException {
        List<Workload> workloads = Arrays.stream(args[1].split(",", -1))
                .flatMap(name -> Workload.named(name).stream())
                .toList();
        Inputs inputs = new Inputs(Path.of(args[2]), Double.parseDouble(args[3]), args[4]);
        int runs = Integer.parseInt(args[5]);
        List<String> lines = new ArrayList<>();
        if (args[0].equals("floor")) {
            workloads.forEach(workload -> lines.addAll(time(((Workload.WithFloor) workload).floor(inputs), runs)));
        } else {
            try (JavaSparkContext sc = new JavaSparkContext(new SparkConf().setAppName(args[1]))) {
                workloads.forEach(workload -> lines.addAll(time(workload.program(sc, inputs), runs)));
            }
        }
        Files.write(Path.of(args[6]), lines);
    }

    static List<String> arguments(Engine engine, List<Workload> workloads, Inputs inputs, int runs, Path results) {
        return List.of(
                engine == Engine.FLOOR ? "floor" : "program",
                workloads.stream().map(Workload::name).collect(Collectors.joining(",")),
                inputs.folder().toString(),
                Double.toString(inputs.scale()),
                inputs.location(),
                Integer.toString(runs),
                results.toString());
    }

    private static List<String> time(Supplier<Answer> work, int runs) {
        List<String> lines = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            // No run should pay for the garbage of the set-up, or of the run before.
            System.gc();
            if (run > 0) {
                // Both engines drop the last run's shuffles only once a collection has found them unreachable.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
                System.gc();
            }
            long start = System.nanoTime();
            Answer answer = work.get();
            lines.add(new Run(System.nanoTime() - start, peakResidentMib(), answer).toLine());
        }
        return lines;
    }

    /** Only Linux tells it. */
    private static long peakResidentMib() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
            return lines.filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                    .sum();
        } catch (IOException e) {
            return 0;
        }
    }
}
