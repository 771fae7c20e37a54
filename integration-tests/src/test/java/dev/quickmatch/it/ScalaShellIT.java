package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalaShellIT {
    @TempDir
    Path folder;

    @Test
    @UsesCluster
    void aPersonExploresAFileOnYarn(TestCluster cluster) throws Exception {
        String file = cluster.write(IntStream.range(0, 900)
                .mapToObj(i -> (i % 3 == 0 ? "ERROR" : "INFO") + " host" + i % 2)
                .toList());
        String name = cluster.unique("scala-shell");
        Command command = cluster.quicklyAgainst(Keyboard.shellInTerminal("--scala --master yarn-client --name " + name
                        + " --driver-memory 512m --executor-memory 256m --num-executors 1"))
                .env("HOME", folder);

        try (Keyboard shell = new Keyboard(command)) {
            assertThat(shell.screen())
                    .contains(cluster.application(name).getApplicationId().toString());
            assertThat(shell.enter("val lines = sc.textFi\t(\"" + file + "\").cache()"))
                    .contains("RDD[String]");
            shell.enter("val unshippable = new Object; var level = \"ERROR\"");
            shell.enter("val found = lines.filter(_.startsWith(level))");
            assertThat(shell.enter("found.count()")).contains("Long = 300");
            assertThat(shell.enter("level = \"INFO\"; found.count()")).contains("Long = 600");

            shell.press(":paste\r");
            Await.until("the shell takes a paste", () -> shell.screen().contains("paste mode"));
            shell.press(
                    "case class Source(level: String)\robject Source { def of(line: String) = Source(line.take(4)) }\r");
            shell.press(Keyboard.CTRL_D);
            shell.awaitPrompt();
            assertThat(shell.enter(
                            "lines.map(line => (Source.of(line), 1)).reduceByKey(_ + _, 3).lookup(Source(\"INFO\"))"))
                    .contains("List(600)");

            shell.enter("val mark = System.setProperty(\"ran\", \"here\") + \"!\"");
            assertThat(shell.enter("lines.map(_ => mark + System.getProperty(\"ran\")).first()"))
                    .as("the executor has the variable, and has not run its line")
                    .contains("String = null!null");
            assertThat(shell.enter("lines.map(_ => unshippable.hashCode).count()"))
                    .contains("uses the variable unshippable");

            Path spinning = folder.resolve("spinning");
            shell.press(
                    "lines.foreach { _ => new java.io.File(\"" + spinning + "\").createNewFile(); while (true) {} }\r");
            Await.until("the task runs", () -> Files.exists(spinning));
            shell.press(Keyboard.CTRL_C);
            assertThat(shell.awaitPrompt()).contains("Interrupted");
            assertThat(shell.enter("found.count()")).contains("Long = 600");

            shell.press(":quit\r");
            assertThat(shell.awaitEnd().exitCode()).as(shell.screen()).isZero();
        }
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    }

    @Test
    void aScriptPrintsWhatTheGuideSaysAndEndsAtItsFirstFailure() throws IOException {
        String guide = Files.readString(Checkout.ROOT.resolve("docs/programming-guide.md"));
        String start = "sc.stop()\n\ndef guide(): Unit = {\n" + blocks(guide, "scala") + "}\nguide()\n";
        Path script = Files.writeString(
                folder.resolve("guide.scala"), start + "// Now\n1 / \"\".length\nprintln(\"after\")\n");

        Command.Result result = shell("-i", script).in(folder).run();

        assertThat(result.stdout())
                .as("%s", result)
                .contains(blocks(guide, "text"))
                .contains("/ by zero", "at guide.scala:" + (start.lines().count() + 2))
                .doesNotContain("after");
        assertThat(result.exitCode()).isEqualTo(1);
    }

    @Test
    @Tag("slow")
    void aSettingChoosesScalaForAPipeThatLoadsAFileAndStartsAfresh() throws IOException {
        Path loaded = Files.writeString(folder.resolve("loaded"), "lazy val factor = 7\n");

        Command.Result result = pipe(shell("--conf", "quickmatch.shell.language=scala"), """
                :load %s
                sc.parallelize(1 to 3).map(_ * factor).reduce(_ + _)
                :reset
                val factor = "x"
                sc.parallelize(1 to 2).map(factor * _).reduce(_ + _)
                """.formatted(loaded));

        assertThat(result.stdout()).as("%s", result).contains("Int = 42", "String = xxx");
        assertThat(result.exitCode()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"val x = 1", ":quit"})
    void theJavaShellPointsToScala(String line) throws IOException {
        Command.Result result = pipe(shell(), line + "\n");

        assertThat(result.stderr()).contains("spark-shell --scala");
    }

    @Test
    void aJarForAnotherScalaIsRefused() {
        Command.Result result =
                shell("--scala", "--jars", Checkout.scalaJobs("2.12")).run();

        assertThat(result.stderr()).contains("The Scala shell runs Scala 2.13").hasLineCount(1);
    }

    private static Command shell(Object... options) {
        return Command.script("spark-shell", "--master", "local[2]", "--driver-memory", "512m")
                .with("--driver-java-options", TestCluster.QUICK_START)
                .with(options);
    }

    private static Command.Result pipe(Command command, String input) throws IOException {
        try (Command.Running shell = command.startWithInput()) {
            try (OutputStream in = shell.process().getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            return shell.await();
        }
    }

    private static String blocks(String guide, String kind) {
        return Pattern.compile("^```" + kind + "\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL)
                .matcher(guide)
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }
}
