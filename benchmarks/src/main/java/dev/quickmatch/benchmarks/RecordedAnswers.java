package dev.quickmatch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.benchmarks.workloads.Answer;
import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Spark's answers to {@code --check}, in a committed file. Its first line is a digest of what they depend on: the
 * sources of the workloads and their inputs, the versions of Spark's jars, the choice of workloads, and the scale.
 */
final class RecordedAnswers {
    private static final Path FILE = Checkout.TARGET.resolveSibling("spark-answers.txt");
    private static final Path SOURCES = Checkout.TARGET.resolveSibling("src/main");
    private static final String PACKAGE = "/dev/quickmatch/benchmarks/";

    private RecordedAnswers() {}

    /** Measurements without times, or none if the record is stale. */
    static Map<Workload, Measurement> read(Plan plan) throws IOException {
        List<String> lines = Files.exists(FILE) ? Files.readAllLines(FILE) : List.of();
        Map<Workload, Measurement> recorded = new LinkedHashMap<>();
        if (lines.size() == plan.workloads().size() + 1 && lines.get(0).equals(digest(plan))) {
            for (int i = 0; i < plan.workloads().size(); i++) {
                Run run = new Run(0, 0, Answer.parse(lines.get(i + 1).split(" ", 2)[1]));
                recorded.put(plan.workloads().get(i), new Measurement(Engine.SPARK_PARALLEL, List.of(run)));
            }
        }
        return recorded;
    }

    /** Takes a comparison with Spark for each of the plan's workloads. */
    static void write(Plan plan, List<Comparison> comparisons) throws IOException {
        List<String> lines = new ArrayList<>(List.of(digest(plan)));
        for (Comparison comparison : comparisons) {
            lines.add(comparison.workload() + " "
                    + comparison.spark().orElseThrow().runs().get(0).answer());
        }
        Files.write(FILE, lines);
        System.out.println("Commit " + FILE + ", so that the next check can do without Spark.");
    }

    private static String digest(Plan plan) throws IOException {
        StringBuilder text = new StringBuilder().append(plan.scale());
        plan.workloads().forEach(workload -> text.append(workload.name()));
        Checkout.jars("classpath.txt").stream().map(Path::getFileName).sorted().forEach(text::append);
        for (String part : List.of("java/input", "java/workloads", "java/TimedRuns.java", "scala/workloads")) {
            try (Stream<Path> paths = Files.walk(SOURCES.resolve(part.replace("/", PACKAGE)))) {
                for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
                    text.append(Files.readString(file));
                }
            }
        }
        return UUID.nameUUIDFromBytes(text.toString().getBytes(UTF_8)).toString();
    }
}
