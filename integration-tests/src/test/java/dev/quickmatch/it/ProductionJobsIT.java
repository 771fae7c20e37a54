package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that lean on what Spark provides beside RDDs, and Spark's own libraries. Each prints what it does on Spark. */
class ProductionJobsIT {
    @TempDir
    Path folder;

    @Test
    @UsesCluster
    void aShadedPipelineRunsUnchangedInClusterMode(TestCluster cluster) throws IOException {
        Path orders = folder.resolve("orders.json.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(orders))) {
            for (int n = 0; n < 500; n++) {
                String order = "{\"day\":\"2026-01-0%d\",\"shop_name\":\"caf\u00e9 %d\",\"cents\":%d}"
                        .formatted(1 + n % 3, n % 4, n);
                out.write((order.substring(n % 100 == 0 ? 20 : 0) + "\n").getBytes(UTF_8));
            }
        }
        Files.writeString(folder.resolve("log4j2.properties"), """
                rootLogger = WARN, console
                appender.console.type = Console
                appender.console.name = console
                appender.console.target = SYSTEM_ERR
                appender.console.layout.type = PatternLayout
                appender.console.layout.pattern = <%c> %m%n
                """);
        String name = cluster.unique("nightly");
        cluster.hdfs()
                .copyFromLocalFile(
                        new org.apache.hadoop.fs.Path(orders.toUri()),
                        new org.apache.hadoop.fs.Path(name + ".json.gz"));

        succeed(cluster.against(Command.script("spark-submit", "--master", "yarn", "--deploy-mode", "cluster"))
                .env("SPARK_CONF_DIR", folder)
                .with("--driver-memory", "256m", "--executor-memory", "512m", "--num-executors", 1, "--name", name)
                .with("--conf", "spark.driver.extraJavaOptions=-Dfile.encoding=UTF-8 " + TestCluster.QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with("--class", "jobs.Nightly", Spark.PIPELINE.programsJar(), name + ".json.gz", name));

        assertThat(cluster.driverLog(name, "stderr"))
                .containsSubsequence(
                        "runs jobs.Nightly on ", "<jobs.Nightly> Skipped 5 malformed lines", "has ended: SUCCEEDED");
        String answer = cluster.driverLog(name, "stdout");
        assertThat(answer).hasLineCount(13).contains("512 records read, 5 malformed");
        agree(Spark.PIPELINE, "Nightly", answer, orders, folder.resolve("spark"));
    }

    @Test
    void helpersAndProvidedLibrariesAreThere() throws IOException {
        String answer = succeed(submit("local[2]", "Helpers", List.of()).with(folder.resolve("ours")))
                .stdout();

        agree(Spark.LIBRARIES, "Helpers", answer, folder.resolve("spark"));
    }

    @Test
    void graphXGivesSparksAnswersThoughAnExecutorDies() throws IOException {
        Command.Result result = succeed(submit(
                        "local-cluster[2,1,256]",
                        "GraphAlgorithms",
                        List.of("spark-graphx", "spark-mllib-local", "breeze_"))
                .with(folder, 300));

        assertThat(result.stderr()).contains("Lost executor");
        agree(Spark.LIBRARIES, "GraphAlgorithms", result.stdout(), folder.resolve("spark"), 300);
    }

    @Test
    @Tag("slow")
    void mllibFindsFrequentSetsAndFactors() throws IOException {
        List<String> jars = List.of(
                "spark-mllib_",
                "spark-mllib-local",
                "spark-graphx",
                "blas-",
                "lapack-",
                "arpack",
                "breeze_",
                "stream-");
        String answer = succeed(submit("local[2]", "Recommendations", jars)).stdout();

        assertThat(answer).contains("1200 predictions, close: true");
        agree(Spark.LIBRARIES, "Recommendations", answer);
    }

    private Command submit(String master, String job, List<String> libraries) throws IOException {
        Stream.Builder<String> jars = Stream.builder();
        for (String library : libraries) {
            jars.add(Spark.LIBRARIES.jar(library).toString());
        }
        return Command.script("spark-submit", "--master", master, "--driver-memory", "512m")
                .with("--driver-java-options", TestCluster.QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with("--conf", "spark.jars=" + jars.build().collect(Collectors.joining(",")))
                .with("--class", "jobs." + job, Spark.LIBRARIES.programsJar());
    }

    private void agree(Spark spark, String job, String answer, Object... arguments) throws IOException {
        RecordedAgreement.check(
                spark,
                job,
                answer,
                () -> assertThat(answer)
                        .isEqualTo(succeed(spark.program("jobs." + job, folder).with(arguments))
                                .stdout()));
    }

    private static Command.Result succeed(Command command) {
        Command.Result result = command.run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }
}
