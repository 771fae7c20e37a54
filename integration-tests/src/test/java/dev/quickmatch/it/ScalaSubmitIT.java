package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code spark-submit} runs a jar that was compiled against Spark on the Scala that it was compiled with. */
class ScalaSubmitIT {
    private static final List<String> LINES = List.of("a", "bb", "cc");

    @Test
    @UsesCluster
    void aJarForScala213RunsInClusterMode(TestCluster cluster) throws IOException {
        runOn(cluster, Checkout.scalaJobs("2.13").toString(), "2.13");
    }

    @Test
    @UsesCluster
    void aJarForScala212IsRecognisedOnHdfs(TestCluster cluster) throws IOException {
        var jar = cluster.hdfs().makeQualified(new org.apache.hadoop.fs.Path(cluster.unique("job") + ".jar"));
        cluster.hdfs()
                .copyFromLocalFile(
                        new org.apache.hadoop.fs.Path(Checkout.scalaJobs("2.12").toUri()), jar);

        runOn(cluster, jar.toString(), "2.12");
    }

    @Test
    @Tag("slow")
    void executorProcessesGetTheScalaOfTheDriver(@TempDir Path folder) throws IOException {
        Path input = Files.write(folder.resolve("input"), LINES);

        Command.Result result = Command.script("spark-submit", "--master", "local-cluster[1,1,256]")
                .with("--driver-memory", "256m", "--driver-java-options", TestCluster.QUICK_START)
                .with("--conf", "spark.default.parallelism=1", "--class", "jobs.CountLengths")
                .with(Checkout.scalaJobs("2.12"), input, folder.resolve("output"))
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(Files.readAllLines(folder.resolve("output/part-00000"))).containsExactlyInAnyOrder(counts("2.12"));
    }

    private static void runOn(TestCluster cluster, String jar, String scala) throws IOException {
        String name = cluster.unique("scala");

        Command.Result result = cluster.against(Command.script("spark-submit", "--master", "yarn-cluster"))
                .with("--driver-java-options", TestCluster.QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with("--driver-memory", "256m", "--executor-memory", "256m", "--num-executors", 1)
                .with("--name", name, "--class", "jobs.CountLengths", jar, cluster.write(LINES), name)
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(cluster.read(name)).containsExactlyInAnyOrder(counts(scala));
    }

    private static String[] counts(String scala) {
        return new String[] {"(Length(1," + scala + "),1)", "(Length(2," + scala + "),2)"};
    }
}
