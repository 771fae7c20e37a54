package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.ParseException;

/** {@code benchmarks/run}. A workload's engines run one right after the other, since a machine's speed drifts. */
public final class Benchmark {
    private Benchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        runAndExit(args, Plan.USAGE, () -> run(Plan.parse(args)));
    }

    /** A benchmark's work, which returns what went wrong. */
    interface Body {
        List<String> run() throws IOException, InterruptedException, ParseException;
    }

    /** Answers {@code --help}, reports the problems, and leaves no process behind. */
    static void runAndExit(String[] args, String usage, Body body) throws IOException, InterruptedException {
        if (List.of(args).contains("--help")) {
            System.out.println(usage);
            return;
        }
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroy)));
        List<String> problems;
        try {
            problems = body.run();
        } catch (ParseException e) {
            problems = List.of(String.valueOf(e.getMessage()));
        }
        problems.forEach(System.err::println);
        System.exit(problems.isEmpty() ? 0 : 1);
    }

    /** Returns what went wrong. One failure does not cost the other measurements. */
    private static List<String> run(Plan plan) throws IOException, InterruptedException {
        Jvms jvms = new Jvms(plan, Path.of(System.getenv("QUICKMATCH_HOME")));
        List<Comparison> comparisons = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (Workload workload : plan.workloads()) {
            List<Measurement> measurements = new ArrayList<>();
            for (Engine engine : plan.engines()) {
                System.err.printf("%-10s %-15s", workload.name(), engine);
                try {
                    Measurement measurement = jvms.measure(engine, workload);
                    measurements.add(measurement);
                    measurement.runs().forEach(run -> System.err.printf(Locale.ROOT, " %8.3f s", run.nanos() / 1e9));
                    System.err.println();
                } catch (Jvms.FailedException e) {
                    System.err.println(" failed");
                    problems.add(String.valueOf(e.getMessage()));
                }
            }
            Comparison comparison = new Comparison(workload.name(), measurements);
            comparisons.add(comparison);
            problems.addAll(comparison.disagreements());
        }
        if (!plan.answersOnly()) {
            System.out.println(Report.table(comparisons));
            System.out.println(Report.conditions(plan));
        }
        if (problems.isEmpty() && plan.engines().size() > 1) {
            System.out.println("All answers agree.");
        }
        return problems;
    }
}
