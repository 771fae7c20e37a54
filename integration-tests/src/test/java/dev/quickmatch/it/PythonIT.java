package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Python's own tests, and what needs a cluster or an installation. */
@Order(4)
class PythonIT {
    private static final Path PYTHON = Path.of("python3");
    private static final Path PI = Checkout.ROOT.resolve("examples/src/main/python/pi.py");

    @TempDir
    Path folder;

    @Test
    void thePackagePassesItsTests() {
        succeed(Command.of(Checkout.ROOT.resolve("python/tool"), "pytest", "-q").within(Duration.ofMinutes(20)));
    }

    @ParameterizedTest
    @UsesCluster
    @ValueSource(strings = {"yarn-client", "yarn-cluster"})
    void aJobRunsOnYarnWithItsModulesAndItsOwnInterpreter(String master, TestCluster cluster) throws IOException {
        Files.writeString(folder.resolve("helper.py"), "def words(line): return line.split()");
        Files.writeString(folder.resolve("job.py"), """
                import helper, operator, os, pyspark, sys
                sc = pyspark.SparkContext()
                counts = sc.textFile(sys.argv[1]).flatMap(helper.words).map(lambda word: (word, 1)).reduceByKey(operator.add)
                counts.map(lambda count: f"{count} {os.environ['SHIPPED']}").saveAsTextFile(sys.argv[2])
                sys.exit(3)
                """);
        Path shipped = Files.writeString(
                folder.resolve("python"), "#!/bin/sh\nSHIPPED=yes exec '" + interpreter() + "' \"$@\"");
        assertThat(shipped.toFile().setExecutable(true)).isTrue();
        succeed(Command.of(Path.of("tar"), "czf", "env.tgz", "python").in(folder));
        String name = cluster.unique("python");

        Command.Result result = onYarn(cluster, "spark-submit", master, name)
                .in(folder)
                .env("PYSPARK_PYTHON", "./env/python")
                .env("PYSPARK_DRIVER_PYTHON", interpreter())
                .with("--archives", "env.tgz#env", "--py-files", "helper.py")
                .with("job.py", cluster.write(List.of("a b", "b")), name)
                .run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(3);
        assertThat(cluster.read(name)).containsExactlyInAnyOrder("('a', 1) yes", "('b', 2) yes");
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.FAILED);
    }

    @Test
    @UsesCluster
    void theShellRunsWhatIsTypedOnYarn(TestCluster cluster) throws IOException {
        String name = cluster.unique("it's python");
        Command command = onYarn(cluster, "pyspark", "yarn-client", name).env("PYSPARK_PYTHON", interpreter());

        try (Command.Running shell = command.startWithInput()) {
            try (OutputStream in = shell.process().getOutputStream()) {
                in.write("""
                        class Square:
                            def __init__(self, side): self.area = side * side

                        sc.range(1).map(lambda n: 1 / n).collect()
                        print("total", sum(square.area for square in sc.range(4).map(Square).collect()))
                        """.getBytes(UTF_8));
            }
            Command.Result result = shell.await();

            assertThat(result.stdout()).as("%s", result).contains("total 14");
            assertThat(result.stderr()).contains("ZeroDivisionError");
        }
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    }

    @Test
    void theWheelRunsAJobAndRefusesToShareItsFolderWithSparks() throws IOException {
        String wheel = succeed(Command.of(
                                PYTHON,
                                "-B",
                                "-c",
                                "import backend, sys; print(backend.pack(backend.Path(sys.argv[1])))",
                                folder)
                        .in(Checkout.ROOT.resolve("python/packaging")))
                .strip();

        Path python = installed(folder.resolve(wheel));

        assertThat(succeed(Command.of(python, PI).env("XDG_CACHE_HOME", folder)))
                .contains("3.14");
        String packages = succeed(Command.of(python, "-c", "import site; print(site.getsitepackages()[0])"))
                .strip();
        assertThat(Path.of(packages, "pyspark/py.typed")).exists();
        Files.createDirectory(Path.of(packages, "pyspark-4.3.0.dist-info"));
        assertThat(Command.of(python, PI).run().stderr())
                .contains("Both quickmatch and Apache Spark's pyspark are installed");
    }

    @Test
    @Tag("slow")
    void pipBuildsTheLastCommitFromItsGitUrl() {
        Path python = installed("git+file://" + Checkout.ROOT);

        assertThat(succeed(Command.of(python.resolveSibling("spark-submit"), PI).env("XDG_CACHE_HOME", folder)))
                .contains("3.14");
    }

    private Path installed(Object requirement) {
        Path environment = folder.resolve("environment");
        succeed(Command.of(PYTHON, "-m", "venv", environment));
        succeed(Command.of(environment.resolve("bin/pip"), "install", "--quiet", requirement)
                .within(Duration.ofMinutes(20)));
        return environment.resolve("bin/python");
    }

    private static Command onYarn(TestCluster cluster, String script, String master, String name) {
        return cluster.quicklyAgainst(Command.script(script, "--master", master, "--name", name))
                .with("--driver-memory", "256m", "--executor-memory", "256m", "--num-executors", 1);
    }

    private static String interpreter() {
        return succeed(Command.of(PYTHON, "-c", "import sys; print(sys.executable)"))
                .strip();
    }

    private static String succeed(Command command) {
        Command.Result result = command.run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result.stdout();
    }
}
