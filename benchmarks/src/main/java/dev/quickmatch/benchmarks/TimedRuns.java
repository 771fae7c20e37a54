package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.workloads.Answer;
import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The main class of each measured JVM. Whichever engine is on its class path runs the program. */
public final class TimedRuns {
    private TimedRuns() {}

    /** Takes what {@link #arguments} gave, and writes one {@link Run} to a line. */
    public static void main(String[] args) throws IOException {
        Workload workload = Workload.named(args[1]).orElseThrow();
        Inputs inputs = new Inputs(Path.of(args[2]), Double.parseDouble(args[3]));
        int runs = Integer.parseInt(args[4]);
        Path results = Path.of(args[5]);
        if (args[0].equals("floor")) {
            Files.write(results, time(workload.floor(inputs), runs));
        } else {
            try (JavaSparkContext sc = new JavaSparkContext(new SparkConf().setAppName(workload.name()))) {
                Files.write(results, time(workload.program(sc, inputs), runs));
            }
        }
    }

    static List<String> arguments(Engine engine, Workload workload, Inputs inputs, int runs, Path results) {
        return List.of(
                engine == Engine.FLOOR ? "floor" : "program",
                workload.name(),
                inputs.folder().toString(),
                Double.toString(inputs.scale()),
                Integer.toString(runs),
                results.toString());
    }

    private static List<String> time(Supplier<Answer> work, int runs) {
        List<String> lines = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            // No run should pay for the garbage of the set-up, or of the run before.
            System.gc();
            long start = System.nanoTime();
            Answer answer = work.get();
            lines.add(new Run(System.nanoTime() - start, answer).toLine());
        }
        return lines;
    }
}
