package dev.quickmatch.benchmarks;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A {@code bin/mini-cluster} that has Spark's jars on its HDFS. */
final class YarnCluster implements AutoCloseable {
    static final String INPUTS = "/inputs";
    static final String SPARK_JARS_LIST = "yarn-classpath.txt";
    private static final String SPARK_JARS = "/spark/jars.zip";

    /** What shortens Spark's run: jars that nodes cache, and no pause longer than ours. */
    static final List<String> SPARK_SETTINGS = List.of(
            "spark.yarn.archive=hdfs://" + SPARK_JARS,
            "spark.yarn.populateHadoopClasspath=false",
            "spark.yarn.report.interval=40ms",
            "spark.yarn.scheduler.initial-allocation.interval=25ms",
            "spark.yarn.appMasterEnv.JAVA_HOME=" + Commands.JAVA_HOME,
            "spark.executorEnv.JAVA_HOME=" + Commands.JAVA_HOME);

    private final Process process;
    private final String confDir;

    /** Copies the files into {@link #INPUTS}. */
    YarnCluster(List<Path> inputs) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Checkout.script("mini-cluster"), "--put", packSparkJars() + ":" + SPARK_JARS));
        inputs.forEach(file -> command.addAll(List.of("--put", file + ":" + INPUTS + "/" + file.getFileName())));
        Path log = Checkout.log("cluster.log");
        process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        String export = process.inputReader().readLine();
        if (export == null) {
            throw new IOException("The mini cluster did not start. See " + log);
        }
        confDir = export.substring(export.indexOf('\'') + 1, export.lastIndexOf('\''));
    }

    String confDir() {
        return confDir;
    }

    /** Containers outlast their submitter for a moment, which must not count against the next one. */
    void awaitIdle() {
        process.descendants().toList().forEach(container -> container.onExit().join());
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }

    private static Path packSparkJars() throws IOException {
        Path archive = Checkout.TARGET.resolve("spark-jars.zip");
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(archive)))) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Path jar : Checkout.jars(SPARK_JARS_LIST)) {
                zip.putNextEntry(new ZipEntry(String.valueOf(jar.getFileName())));
                Files.copy(jar, zip);
            }
        }
        return archive;
    }
}
