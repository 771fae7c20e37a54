package dev.quickmatch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.launcher.JavaModuleOptions;

/** Starts a fresh JVM for each measurement, all on the Java that runs this one. */
final class Jvms {
    private static final String JAVA_HOME = System.getProperty("java.home");
    private static final String JAVA = Path.of(JAVA_HOME, "bin", "java").toString();
    private static final int LOG_LINES_SHOWN = 30;

    private final Plan plan;
    private final Path checkout;
    private final Path target;
    private final String jar;
    private final Inputs inputs;
    private final SparkHome spark;

    /** A JVM ended without its results. */
    static final class FailedException extends Exception {
        private static final long serialVersionUID = 1L;

        FailedException(String message) {
            super(message);
        }
    }

    Jvms(Plan plan, Path checkout) throws IOException {
        this.plan = plan;
        this.checkout = checkout;
        target = checkout.resolve("benchmarks/target");
        jar = target.resolve("quickmatch-benchmarks.jar").toString();
        inputs = new Inputs(target.resolve("inputs"), plan.scale());
        List<Path> sparkJars = Arrays.stream(
                        Files.readString(target.resolve("classpath.txt")).split(File.pathSeparator, -1))
                .map(Path::of)
                .toList();
        spark = SparkHome.create(target.resolve("spark-home"), sparkJars);
    }

    Measurement measure(Engine engine, Workload workload) throws IOException, InterruptedException, FailedException {
        for (TextFile file : workload.files()) {
            inputs.make(file);
        }
        Path logs = Files.createDirectories(target.resolve("logs"));
        Path log = logs.resolve(workload.name() + "-" + engine + ".log");
        Path results = logs.resolve(workload.name() + "-" + engine + ".runs");
        Files.deleteIfExists(results);

        List<String> command = new ArrayList<>(command(engine));
        command.addAll(TimedRuns.arguments(engine, workload, inputs, plan.runs(), results));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        setEnvironment(engine, builder.environment());
        int exitCode = builder.start().waitFor();
        if (exitCode != 0 || !Files.exists(results)) {
            List<String> lines =
                    new String(Files.readAllBytes(log), UTF_8).lines().toList();
            throw new FailedException(workload.name() + " on " + engine + " exited with " + exitCode + ". From " + log
                    + ":\n" + String.join("\n", lines.subList(0, Math.min(lines.size(), LOG_LINES_SHOWN))));
        }
        return new Measurement(
                engine, Files.readAllLines(results).stream().map(Run::parse).toList());
    }

    private List<String> command(Engine engine) {
        return switch (engine) {
            case SPARK_G1 -> sparkCommand("-XX:+UseG1GC");
            case SPARK_PARALLEL -> sparkCommand("-XX:+UseParallelGC");
            case QUICKMATCH -> quickmatchCommand();
            // The loops cannot spill, so they keep their heap whatever the engines get. Spark's jars give them Tuple2.
            case FLOOR ->
                List.of(
                        JAVA,
                        "-Xmx4g",
                        "-XX:+UseParallelGC",
                        "-cp",
                        jar + File.pathSeparator + spark.classPath(),
                        TimedRuns.class.getName());
        };
    }

    private List<String> sparkCommand(String collector) {
        List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx" + plan.heap(), collector));
        if (plan.answersOnly()) {
            // At this size Spark's start is most of the time, and the optimising compiler only slows that.
            command.add("-XX:TieredStopAtLevel=1");
        }
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        command.addAll(List.of("-cp", spark.classPath(), "org.apache.spark.deploy.SparkSubmit"));
        List<String> settings = new ArrayList<>(List.of(
                "spark.serializer=org.apache.spark.serializer.KryoSerializer",
                "spark.ui.enabled=false",
                "spark.driver.host=127.0.0.1"));
        plan.cluster()
                .ifPresent(cluster -> settings.addAll(List.of(
                        "spark.executor.memory=" + cluster.executorMib() + "m",
                        "spark.executor.extraJavaOptions=" + collector,
                        "spark.master.rest.enabled=false",
                        // Otherwise the first executor to start would get all the cached partitions.
                        "spark.cores.max=" + cluster.totalCores(),
                        "spark.scheduler.minRegisteredResourcesRatio=1")));
        settings.forEach(setting -> command.addAll(List.of("--conf", setting)));
        command.addAll(submitArguments());
        return command;
    }

    private List<String> quickmatchCommand() {
        List<String> command =
                new ArrayList<>(List.of(checkout.resolve("bin/spark-submit").toString()));
        if (!plan.javaOptions().isEmpty()) {
            command.addAll(List.of("--driver-java-options", plan.javaOptions()));
            command.addAll(List.of("--conf", "spark.executor.extraJavaOptions=" + plan.javaOptions()));
        }
        command.addAll(submitArguments());
        return command;
    }

    private List<String> submitArguments() {
        return List.of(
                "--master", plan.master(), "--driver-memory", plan.heap(), "--class", TimedRuns.class.getName(), jar);
    }

    /** The user's own settings and cluster reach neither engine: Spark's conf folder holds nothing that ours reads. */
    private void setEnvironment(Engine engine, Map<String, String> environment) {
        environment.keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
        environment.put("JAVA_HOME", JAVA_HOME);
        environment.put("SPARK_LOCAL_IP", "127.0.0.1");
        environment.put("SPARK_CONF_DIR", spark.folder().resolve("conf").toString());
        if (engine.isSpark()) {
            environment.putAll(spark.environment());
        }
    }
}
