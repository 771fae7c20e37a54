package dev.quickmatch.benchmarks;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.cli.ParseException;
import org.apache.spark.launcher.JavaModuleOptions;

/** {@code benchmarks/run submit}: {@link TinyJob} in cluster mode, from the submitter's start to its exit. */
public final class SubmitBenchmark {
    private static final String USAGE = """
            Usage: benchmarks/run submit [KEY=VALUE]...
            Times a tiny cluster-mode job on Spark and on Quickmatch, on one mini cluster. The settings are for Spark.""";

    private static final String JAVA_HOME = System.getProperty("java.home");
    private static final String SPARK_JARS = "/spark/jars.zip";
    private static final double TARGET = 0.5;
    private static final int MOST_RUNS = 5;
    private static final int LIMIT_SECONDS = 180;

    /** A slow machine gets fewer runs. */
    private static final int BUDGET_SECONDS = 180;

    /** What shortens Spark's run: jars that nodes cache, no web UI, and no pause longer than ours. */
    private static final List<String> SPARK_SETTINGS = List.of(
            "spark.yarn.archive=hdfs://" + SPARK_JARS,
            "spark.yarn.populateHadoopClasspath=false",
            "spark.ui.enabled=false",
            "spark.yarn.report.interval=40ms",
            "spark.yarn.scheduler.initial-allocation.interval=25ms",
            "spark.scheduler.minRegisteredResourcesRatio=0",
            "spark.driver.extraJavaOptions=-XX:+UseParallelGC",
            "spark.executor.extraJavaOptions=-XX:+UseParallelGC",
            "spark.yarn.appMasterEnv.JAVA_HOME=" + JAVA_HOME,
            "spark.executorEnv.JAVA_HOME=" + JAVA_HOME);

    private final Path checkout = Path.of(System.getenv("QUICKMATCH_HOME"));
    private final Path target = checkout.resolve("benchmarks/target");
    private final Path logs = Files.createDirectories(target.resolve("logs"));
    private final List<Path> sparkJars = Arrays.stream(
                    Files.readString(target.resolve("yarn-classpath.txt")).split(File.pathSeparator, -1))
            .map(Path::of)
            .toList();
    private final SparkHome spark = SparkHome.create(target.resolve("spark-yarn-home"), sparkJars);
    private final List<String> moreForSpark;

    private SubmitBenchmark(List<String> moreForSpark) throws IOException {
        this.moreForSpark = moreForSpark;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            if (!Arrays.stream(args).allMatch(setting -> setting.contains("="))) {
                throw new ParseException(USAGE);
            }
            return new SubmitBenchmark(List.of(args)).run();
        });
    }

    private List<String> run() throws IOException, InterruptedException {
        Path log = logs.resolve("submit-cluster.log");
        Process cluster = new ProcessBuilder(
                        checkout.resolve("bin/mini-cluster").toString(), "--put", packSparkJars() + ":" + SPARK_JARS)
                .redirectError(log.toFile())
                .start();
        try {
            String export = cluster.inputReader().readLine();
            if (export == null) {
                return List.of("The mini cluster did not start. See " + log);
            }
            compare(export.substring(export.indexOf('\'') + 1, export.lastIndexOf('\'')), cluster);
            return List.of();
        } catch (Jvms.FailedException e) {
            return List.of(String.valueOf(e.getMessage()));
        } finally {
            cluster.destroy();
            cluster.waitFor();
        }
    }

    /** The engines take turns, since a machine's speed drifts. */
    private void compare(String confDir, Process cluster)
            throws IOException, InterruptedException, Jvms.FailedException {
        List<Double> sparks = new ArrayList<>();
        List<Double> ours = new ArrayList<>();
        System.out.println("| Run | Spark | Quickmatch |\n|---|--:|--:|");
        double spentSeconds = 0;
        for (int run = 0; run <= MOST_RUNS; run++) {
            double sparkSeconds = time("spark", sparkCommand(confDir), confDir, cluster);
            double ourSeconds = time("quickmatch", quickmatchCommand(), confDir, cluster);
            // In the first round nothing is cached on HDFS or the nodes, and the daemons' own code is cold.
            printRow(run == 0 ? "warm-up" : Integer.toString(run), sparkSeconds, ourSeconds);
            spentSeconds += sparkSeconds + ourSeconds;
            if (run > 0) {
                sparks.add(sparkSeconds);
                ours.add(ourSeconds);
                if (spentSeconds + sparkSeconds + ourSeconds > BUDGET_SECONDS) {
                    break;
                }
            }
        }
        printRow("Median", median(sparks), median(ours));
        double ratio = median(ours) / median(sparks);
        System.out.printf(
                Locale.ROOT,
                "%nQuickmatch takes %.2f of the time of Spark %s, which %s the target of %.1f.%n",
                ratio,
                SparkHome.version(),
                ratio <= TARGET ? "meets" : "misses",
                TARGET);
    }

    private double time(String engine, List<String> command, String confDir, Process cluster)
            throws IOException, InterruptedException, Jvms.FailedException {
        Path log = logs.resolve("submit-" + engine + ".log");
        List<String> whole = new ArrayList<>(command);
        whole.addAll(List.of("--master", "yarn", "--deploy-mode", "cluster", "--num-executors", "1"));
        whole.addAll(List.of("--driver-memory", "512m", "--executor-memory", "512m"));
        whole.addAll(List.of(
                "--class",
                TinyJob.class.getName(),
                target.resolve("quickmatch-benchmarks.jar").toString()));
        ProcessBuilder builder =
                new ProcessBuilder(whole).redirectErrorStream(true).redirectOutput(log.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
        environment.putAll(spark.environment());
        environment.putAll(Map.of(
                "JAVA_HOME",
                JAVA_HOME,
                "HADOOP_CONF_DIR",
                confDir,
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_CONF_DIR",
                spark.folder().resolve("conf").toString()));

        long startNanos = System.nanoTime();
        Process submitter = builder.start();
        boolean ended = submitter.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS);
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        if (!ended || submitter.exitValue() != 0) {
            submitter.destroyForcibly();
            throw new Jvms.FailedException(
                    "The job " + (ended ? "failed" : "hangs") + " on " + engine + ". See " + log);
        }
        // Containers outlast their submitter for a moment, which must not count against the next one.
        cluster.descendants().toList().forEach(container -> container.onExit().join());
        return seconds;
    }

    /** Without the JVM that Spark's own script starts first, and with the options that our script gives a submitter. */
    private List<String> sparkCommand(String confDir) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(JAVA_HOME, "bin", "java").toString());
        command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        // Spark finds the cluster only through its class path.
        command.addAll(List.of(
                "-cp", spark.classPath() + File.pathSeparator + confDir, "org.apache.spark.deploy.SparkSubmit"));
        SPARK_SETTINGS.forEach(setting -> command.addAll(List.of("--conf", setting)));
        moreForSpark.forEach(setting -> command.addAll(List.of("--conf", setting)));
        return command;
    }

    private List<String> quickmatchCommand() {
        return List.of(checkout.resolve("bin/spark-submit").toString());
    }

    private Path packSparkJars() throws IOException {
        Path archive = target.resolve("spark-jars.zip");
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(archive)))) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Path jar : sparkJars) {
                zip.putNextEntry(new ZipEntry(String.valueOf(jar.getFileName())));
                Files.copy(jar, zip);
            }
        }
        return archive;
    }

    private static void printRow(String name, double sparkSeconds, double ourSeconds) {
        System.out.printf(Locale.ROOT, "| %s | %.2f s | %.2f s |%n", name, sparkSeconds, ourSeconds);
    }

    private static double median(List<Double> seconds) {
        List<Double> sorted = seconds.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
