package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Jobs and shells through the scripts, which must work wherever the cluster's parts are. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
abstract class StandaloneJobs {
    StandaloneCluster cluster;

    @TempDir
    Path folder;

    static Command.Result succeed(Command command) {
        Command.Result result = command.run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }

    static List<String> saved(Path output) throws IOException {
        List<String> lines = new ArrayList<>();
        for (File part : output.toFile().listFiles((parent, name) -> name.startsWith("part-"))) {
            lines.addAll(Files.readAllLines(part.toPath()));
        }
        return lines;
    }

    private static String type(Command command, String lines) throws IOException {
        try (Command.Running shell = command.startWithInput()) {
            try (OutputStream in = shell.process().getOutputStream()) {
                in.write(lines.getBytes(UTF_8));
            }
            Command.Result result = shell.await();
            return result.stdout() + result.stderr();
        }
    }

    @Test
    @Tag("slow")
    void aScala212JobRunsInClusterMode() throws IOException {
        Path input = Files.write(folder.resolve("in put"), List.of("a", "bb", "cc"));

        Command.Result result = succeed(cluster.client(
                        "spark-submit", "--deploy-mode", "cluster", "--total-executor-cores", 1)
                .with("--conf", "spark.standalone.submit.waitAppCompletion=true", "--class", "jobs.CountLengths")
                .with(Checkout.scalaJobs("2.12"), input, folder.resolve("output")));

        assertThat(result.stderr()).contains(result.stdout().strip() + " is FINISHED");
        assertThat(saved(folder.resolve("output")))
                .containsExactlyInAnyOrder("(Length(1,2.12),1)", "(Length(2,2.12),2)");
    }

    @Test
    void aPythonJobFindsItsModulesFilesAndVariables() throws IOException {
        Path helper = Files.writeString(folder.resolve("helper.py"), "def twice(text): return text * 2");
        Path data = Files.writeString(folder.resolve("data"), "é");
        Path job = Files.writeString(folder.resolve("job.py"), """
                import helper, os, pyspark
                sc = pyspark.SparkContext()
                def look(n): return helper.twice(open(pyspark.SparkFiles.get("a b"), encoding="utf-8").read()) + os.environ["MARK"] + str("/first:/" in os.environ["PATH"])
                print(sc.range(4, numSlices=4).map(look).distinct().collect() == ["éé$x 'y'True"])
                """);

        Command.Result result = succeed(cluster.client(
                        "spark-submit", "--total-executor-cores", 1, "--py-files", helper, "--files", data + "#a b")
                .with("--conf", "spark.executorEnv.MARK=$x 'y'", "--conf", "spark.executorEnv.PATH=/first:$PATH", job));

        assertThat(result.stdout()).isEqualTo("True\n");
    }

    @Test
    @Tag("slow")
    void theJavaShellRunsWhatIsTyped() throws IOException {
        assertThat(type(cluster.client("spark-shell", "--driver-memory", "384m", "--total-executor-cores", 1), """
                record Square(int area) implements java.io.Serializable {}
                System.out.println("total " + sc.parallelize(List.of(1, 2, 3), 3).map(n -> new Square(n * n)).repartition(2).map(Square::area).reduce(Integer::sum))
                """))
                .contains("total 14");
    }

    @Test
    @Tag("slow")
    void theScalaShellRunsWhatIsTyped() throws IOException {
        assertThat(type(cluster.client("spark-shell", "--scala", "--driver-memory", "512m"), """
                case class Square(area: Int)
                println("total " + sc.parallelize(1 to 3, 3).map(n => Square(n * n)).repartition(2).map(_.area).reduce(_ + _))
                """))
                .contains("total 14");
    }

    @Test
    @Tag("slow")
    void thePythonShellRunsWhatIsTyped() throws IOException {
        assertThat(type(
                        cluster.client("pyspark"),
                        "print('total', sc.range(4).map(lambda n: n * n).repartition(2).sum())\n"))
                .contains("total 14");
    }

    @Test
    void aJobOutlivesItsMasterAndThenAWorker() throws Exception {
        Path input = Files.write(folder.resolve("input"), Collections.nCopies(600, "a b c d e f g h i j"));
        try (Command.Running job = cluster.submit(
                        "PausedShuffle",
                        "--conf",
                        "spark.executor.maxNumFailures=1",
                        "--conf",
                        "spark.task.maxFailures=1")
                .with(input, folder.resolve("output"), folder)
                .start()) {
            Await.until("both executors reduce", () -> marks("reduce-").size() == 2);
            List<ProcessHandle> executors = marks("reduce-").stream()
                    .map(pid -> ProcessHandle.of(pid).orElseThrow())
                    .toList();

            cluster.daemons.remove("master").close();
            Await.until("the driver misses the master", () -> job.stderr().contains("Lost the master"));
            cluster.startMaster();
            Await.until("all have joined", () -> job.stderr().contains("is back") && daemonsHaveJoined());
            assertThat(executors).noneMatch(Signals::hasExited);

            // Only the worker itself is killed, and its executor has to notice.
            ProcessHandle worker = executors.get(0).parent().orElseThrow();
            String name = cluster.daemons.keySet().stream()
                    .filter(each ->
                            cluster.daemons.get(each).process().descendants().anyMatch(executors.get(0)::equals))
                    .findAny()
                    .orElseThrow();
            worker.destroyForcibly();
            Await.until("its executor has exited", () -> Signals.hasExited(executors.get(0)));
            Files.createFile(folder.resolve("go"));

            Command.Result result = job.await();
            cluster.startWorker(name, 2);
            assertThat(result.exitCode()).as("%s", result).isZero();
            assertThat(result.stderr()).contains("Lost executor");
        }
        assertThat(saved(folder.resolve("output"))).hasSize(10).allMatch(line -> line.endsWith(" 600"));
    }

    private boolean daemonsHaveJoined() {
        return Stream.of("one", "two")
                .allMatch(name -> cluster.daemons.get(name).stderr().contains("Joined"));
    }

    /** The processes that {@code PausedShuffle} has noted. */
    final List<Long> marks(String prefix) {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.startsWith(prefix))
                .map(name -> Long.valueOf(name.substring(prefix.length())))
                .toList();
    }
}
