package dev.quickmatch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Starts the JVMs that a plan measures, and the cluster if it needs one. */
final class Jvms implements AutoCloseable {
    private static final int LOG_LINES_SHOWN = 30;

    private final Plan plan;
    private final Inputs inputs;
    private final @Nullable YarnCluster yarn;
    private final Commands commands;

    /** A JVM ended without its results. */
    static final class FailedException extends Exception {
        private static final long serialVersionUID = 1L;

        FailedException(String message) {
            super(message);
        }
    }

    Jvms(Plan plan) throws IOException {
        this.plan = plan;
        Path folder = Checkout.TARGET.resolve("inputs");
        inputs = new Inputs(folder, plan.scale(), plan.isOnYarn() ? YarnCluster.INPUTS : folder.toString());
        List<TextFile> files = plan.workloads().stream()
                .flatMap(workload -> workload.files().stream())
                .distinct()
                .toList();
        for (TextFile file : files) {
            inputs.make(file);
        }
        yarn = plan.isOnYarn()
                ? new YarnCluster(files.stream().map(inputs::path).toList())
                : null;
        commands = new Commands(yarn);
    }

    /** Runs the workloads one after another in a fresh JVM. */
    Map<Workload, Measurement> measure(Engine engine, List<Workload> workloads)
            throws IOException, InterruptedException, FailedException {
        if (workloads.isEmpty()) {
            return Map.of();
        } else if (plan.together() || !workloads.get(0).includesStartAndExit()) {
            return measure(engine, workloads, plan.runs());
        }
        List<Run> runs = new ArrayList<>();
        while (runs.size() < plan.runs()) {
            long start = System.nanoTime();
            Run run = requireNonNull(measure(engine, workloads, 1).get(workloads.get(0)))
                    .runs()
                    .get(0);
            runs.add(new Run(System.nanoTime() - start, run.peakMib(), run.answer()));
        }
        return Map.of(workloads.get(0), new Measurement(engine, runs));
    }

    private Map<Workload, Measurement> measure(Engine engine, List<Workload> workloads, int count)
            throws IOException, InterruptedException, FailedException {
        String name = workloads.size() == 1 ? workloads.get(0).name() : "together";
        Path log = Checkout.log(name + "-" + engine + ".log");
        Path results = Checkout.log(name + "-" + engine + ".runs");
        Files.deleteIfExists(results);
        List<String> arguments = TimedRuns.arguments(engine, workloads, inputs, count, results);
        boolean kryo = workloads.stream().allMatch(Workload::suitsKryo);
        ProcessBuilder builder = switch (engine) {
            case SPARK_G1 -> spark(List.of("-XX:+UseG1GC"), kryo, arguments);
            case SPARK_PARALLEL -> spark(Commands.PARALLEL_COLLECTOR, kryo, arguments);
            case QUICKMATCH -> quickmatch(workloads, arguments);
            case FLOOR -> commands.floor(arguments);
        };
        int exitCode = builder.redirectOutput(log.toFile()).start().waitFor();
        if (yarn != null) {
            yarn.awaitIdle();
        }
        if (exitCode != 0 || !Files.exists(results)) {
            List<String> lines =
                    new String(Files.readAllBytes(log), UTF_8).lines().toList();
            throw new FailedException(name + " on " + engine + " exited with " + exitCode + ". From " + log + ":\n"
                    + String.join("\n", lines.subList(0, Math.min(lines.size(), LOG_LINES_SHOWN))));
        }
        List<Run> runs = Files.readAllLines(results).stream().map(Run::parse).toList();
        Map<Workload, Measurement> measurements = new LinkedHashMap<>();
        for (int i = 0; i < workloads.size(); i++) {
            measurements.put(workloads.get(i), new Measurement(engine, runs.subList(i * count, (i + 1) * count)));
        }
        return measurements;
    }

    @Override
    public void close() {
        if (yarn != null) {
            yarn.close();
        }
    }

    private ProcessBuilder spark(List<String> collector, boolean kryo, List<String> arguments) {
        List<String> javaOptions = new ArrayList<>(collector);
        javaOptions.addAll(Commands.MEMORY_OPTIONS);
        String executorOptions = String.join(" ", javaOptions);
        javaOptions.add("-Xmx" + plan.heap());
        if (plan.answersOnly()) {
            // At this size Spark's start is most of the time, and the optimising compiler only slows that.
            javaOptions.add("-XX:TieredStopAtLevel=1");
        }
        List<String> settings = new ArrayList<>(List.of(
                "spark.serializer=org.apache.spark.serializer." + (kryo ? "KryoSerializer" : "JavaSerializer"),
                "spark.kryoserializer.buffer.max=512m",
                "spark.driver.host=127.0.0.1"));
        plan.cluster()
                .ifPresent(cluster -> settings.addAll(List.of(
                        "spark.executor.extraJavaOptions=" + executorOptions,
                        "spark.master.rest.enabled=false",
                        // Otherwise the first executor to start would get all the cached partitions.
                        "spark.cores.max=" + cluster.executors() * cluster.cores(),
                        "spark.scheduler.minRegisteredResourcesRatio=1")));
        return commands.spark(javaOptions, settings, submit(arguments));
    }

    private ProcessBuilder quickmatch(List<Workload> workloads, List<String> arguments) throws IOException {
        List<String> needed = workloads.stream()
                .flatMap(workload -> workload.libraries().stream())
                .toList();
        List<String> settings = new ArrayList<>();
        if (!needed.isEmpty()) {
            settings.add(Checkout.jars("classpath.txt").stream()
                    .filter(jar -> needed.stream().anyMatch(String.valueOf(jar.getFileName())::startsWith))
                    .map(Path::toString)
                    .collect(Collectors.joining(",", "spark.jars=", "")));
        }
        if (!plan.javaOptions().isEmpty()) {
            settings.add("spark.driver.extraJavaOptions=" + plan.javaOptions());
            settings.add("spark.executor.extraJavaOptions=" + plan.javaOptions());
        }
        return commands.quickmatch(settings, submit(arguments));
    }

    private List<String> submit(List<String> arguments) {
        List<String> all = new ArrayList<>(List.of("--master", plan.master(), "--driver-memory", plan.heap()));
        plan.cluster().ifPresent(cluster -> {
            all.addAll(List.of("--executor-memory", cluster.executorMib() + "m"));
            if (plan.isOnYarn()) {
                all.addAll(
                        List.of("--num-executors", "" + cluster.executors(), "--executor-cores", "" + cluster.cores()));
            }
        });
        all.addAll(List.of("--class", TimedRuns.class.getName(), Checkout.JAR));
        all.addAll(arguments);
        return all;
    }
}
