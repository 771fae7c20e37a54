package dev.quickmatch.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

    private static List<String> run(Plan plan) throws IOException, InterruptedException {
        List<String> problems = new ArrayList<>();
        List<Comparison> comparisons = compare(plan, problems);
        if (!plan.answersOnly()) {
            System.out.println(Report.tables(comparisons, plan.cluster().isEmpty()));
            System.out.println(Report.conditions(plan));
            Files.writeString(Checkout.TARGET.resolve("chart.svg"), Chart.of(comparisons));
        }
        if (problems.isEmpty() && plan.engines().size() > 1) {
            System.out.println("All answers agree.");
        }
        return problems;
    }

    /** One comparison for each workload, in order. A failure joins the problems, and does not cost the other JVMs. */
    static List<Comparison> compare(Plan plan, List<String> problems) throws IOException, InterruptedException {
        Map<Workload, List<Measurement>> measured = new LinkedHashMap<>();
        plan.workloads().forEach(workload -> measured.put(workload, new ArrayList<>()));
        Map<Workload, Measurement> recorded = plan.recorded() ? RecordedAnswers.read(plan) : Map.of();
        recorded.forEach(
                (workload, spark) -> requireNonNull(measured.get(workload)).add(spark));
        try (Jvms jvms = new Jvms(plan)) {
            for (List<Workload> batch : plan.batches()) {
                for (Engine engine : plan.engines()) {
                    if (engine.isSpark() && !recorded.isEmpty()) {
                        continue;
                    }
                    try {
                        jvms.measure(
                                        engine,
                                        batch.stream().filter(engine::canRun).toList())
                                .forEach((workload, measurement) -> {
                                    requireNonNull(measured.get(workload)).add(measurement);
                                    showProgress(workload, measurement);
                                });
                    } catch (Jvms.FailedException e) {
                        System.err.println("A JVM of " + engine + " failed.");
                        problems.add(String.valueOf(e.getMessage()));
                    }
                }
            }
        }
        List<Comparison> comparisons = new ArrayList<>();
        measured.forEach((workload, measurements) -> comparisons.add(new Comparison(workload.name(), measurements)));
        comparisons.forEach(comparison -> problems.addAll(comparison.disagreements()));
        if (plan.recorded()
                && recorded.isEmpty()
                && problems.isEmpty()
                && plan.engines().stream().anyMatch(Engine::isSpark)) {
            RecordedAnswers.write(plan, comparisons);
        }
        return comparisons;
    }

    private static void showProgress(Workload workload, Measurement measurement) {
        System.err.printf("%-14s %-15s", workload.name(), measurement.engine());
        measurement.runs().forEach(run -> System.err.printf(Locale.ROOT, " %8.3f s", run.nanos() / 1e9));
        System.err.println();
    }
}
