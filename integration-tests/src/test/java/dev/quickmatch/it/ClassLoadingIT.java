package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job's classes beside the engine's, in an executor's process. */
@UsesCluster
class ClassLoadingIT extends OnExecutorProcesses {
    @Test
    void hdfsWorksForAJobThatHasItsOwnLibrariesAndClosesTheFileSystem(TestCluster cluster, @TempDir Path folder)
            throws IOException {
        Path guava = Files.copy(library("guava"), folder.resolve("own-guava.jar"));
        Path jackson = Files.copy(library("jackson-core"), folder.resolve("own-jackson.jar"));
        List<String> lines = range(30_000).stream().map(n -> "line " + n).toList();
        String name = cluster.unique("libraries");

        Command.Result result = cluster.submitOnRealJava(
                        "local-cluster[1,1,256]", name, "UseOwnLibraries", "--jars", guava + "," + jackson)
                .with(cluster.write(lines), name)
                .with("com.google.common.base.Joiner", "com.fasterxml.jackson.core.JsonFactory")
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(result.stdout().lines())
                .containsExactly(
                        "driver: own-guava.jar",
                        "driver: own-jackson.jar",
                        "task: own-guava.jar",
                        "task: own-jackson.jar");
        assertThat(result.stderr()).as("no task was retried").doesNotContain("failed");
        assertThat(cluster.read(name)).isEqualTo(lines);
    }

    @Test
    void aClassThatOnlyTheDriverHasIsNamedWithHowToShipIt() throws Exception {
        cluster(1, 1);
        String name = "net.razorvine.pickle.PickleException";
        try (URLClassLoader driverOnly =
                new URLClassLoader(new URL[] {library("pickle").toUri().toURL()})) {
            Object captured =
                    driverOnly.loadClass(name).getConstructor(String.class).newInstance("");

            assertThatThrownBy(() -> numbers(1, 1).map(n -> captured.toString()).count())
                    .isInstanceOf(SparkException.class)
                    .hasMessageContainingAll(name, "--jars");
        }
    }

    /** One of the libraries that the jobs are compiled with. */
    private static Path library(String artifact) throws IOException {
        String classPath = Files.readString(Checkout.JOBS_JAR.resolveSibling("classpath.txt"));
        return Stream.of(classPath.split(File.pathSeparator, -1))
                .map(Path::of)
                .filter(jar -> jar.getFileName().toString().matches(artifact + "-\\d.*"))
                .findFirst()
                .orElseThrow();
    }
}
