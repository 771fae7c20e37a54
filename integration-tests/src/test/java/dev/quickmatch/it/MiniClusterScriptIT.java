package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Order(3)
class MiniClusterScriptIT {
    @TempDir
    Path folder;

    private Path scratch;

    @BeforeEach
    void makeScratch() throws IOException {
        scratch = Files.createDirectory(folder.resolve("scratch"));
    }

    private Command miniCluster(Object... arguments) {
        return Command.script("mini-cluster", arguments).in(folder).env("TMPDIR", scratch);
    }

    @Test
    void copiesFilesInRunsTheCommandCopiesResultsOutAndLeavesNothing() throws IOException {
        Command.Result result = miniCluster("--put", Checkout.ROOT.resolve("LICENSE"), "--get", "counts:results")
                .with(Checkout.ROOT.resolve("bin/spark-submit"), "--master", "yarn-cluster")
                .with("--driver-java-options", TestCluster.QUICK_START, "--num-executors", "1")
                .with("--conf", "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with("--class", "jobs.CountWords", Checkout.JOBS_JAR, "LICENSE", "counts")
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        List<String> counts = new ArrayList<>();
        for (String part : List.of("part-00000", "part-00001", "part-00002")) {
            counts.addAll(Files.readAllLines(folder.resolve("results").resolve(part)));
        }
        assertThat(counts).containsExactlyInAnyOrderElementsOf(Licence.wordCounts());
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    @Tag("slow")
    void passesOnHadoopSettingsAndExitsWithTheCommandsCode() {
        Command.Result result = miniCluster("--conf", "dfs.blocksize=1048576")
                .with("sh", "-c", "grep -c 1048576 \"$HADOOP_CONF_DIR/hdfs-site.xml\"; exit 7")
                .run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(7);
        assertThat(result.stdout()).isEqualTo("1\n");
    }

    @Test
    @Tag("slow")
    void withoutACommandItPrintsTheVariableAndStaysUntilASignal() throws Exception {
        try (Command.Running running = miniCluster().start()) {
            Await.until("the variable is printed", () -> running.stdout().endsWith("\n"));
            String confDir = running.stdout().strip().replaceFirst("^export HADOOP_CONF_DIR='(.*)'$", "$1");
            assertThat(Path.of(confDir, "yarn-site.xml")).exists();

            running.process().destroy();
            running.await();

            assertThat(scratch).isEmptyDirectory();
        }
    }

    @Test
    void aMistakeIsReportedBeforeAnythingStarts() {
        assertThat(miniCluster("--put", "absent.txt", "true").run())
                .isEqualTo(new Command.Result(
                        1, "", "mini-cluster: --put: absent.txt does not exist, or cannot be read.\n"));
        assertThat(miniCluster("--nodes", "5").run().stderr())
                .isEqualTo("mini-cluster: Unknown option --nodes. See --help.\n");
    }
}
