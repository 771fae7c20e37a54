package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark's own {@code SparkLauncher}, pointed at this checkout. */
class SparkLauncherIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "wait,return-without-stop,FINISHED",
        "wait,throw-in-task,FAILED",
        "stop,sleep,KILLED",
        "kill,sleep,KILLED"
    })
    void theHandleOfALocalJobEndsAsTheJobDoes(String action, String ending, String state) throws IOException {
        List<String> seen = statesAndId(launcher("local[1]", action, ending));

        assertThat(seen.get(seen.size() - 2)).as("%s", seen).isEqualTo(state);
        assertThat(seen.get(seen.size() - 1)).startsWith("local-");
    }

    @Test
    @UsesCluster
    void stoppingTheHandleKillsAnApplicationInClusterMode(TestCluster cluster) throws Exception {
        List<String> seen = statesAndId(cluster.quicklyAgainst(launcher("yarn-cluster", "stop", "sleep")));

        var application = cluster.application("jobs.EndAsTold");
        assertThat(seen)
                .containsSubsequence(
                        "RUNNING", "KILLED", application.getApplicationId().toString());
        Await.until("YARN has killed it", () -> application.createApplicationState() == YarnApplicationState.KILLED);
    }

    private Command launcher(String master, String action, String ending) throws IOException {
        String classPath = String.join(
                File.pathSeparator,
                Checkout.JOBS_JAR.toString(),
                Spark.JAVA.jar("spark-launcher").toString());
        return Command.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-Xmx64m", "-cp", classPath)
                .env("SPARK_CONF_DIR", folder)
                .with("jobs.StartByLauncher", Checkout.ROOT, master, folder.resolve("log"), action)
                .with(Checkout.JOBS_JAR, "jobs.EndAsTold", ending);
    }

    private static List<String> statesAndId(Command launcher) {
        Command.Result result = launcher.run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result.stdout().lines().toList();
    }
}
