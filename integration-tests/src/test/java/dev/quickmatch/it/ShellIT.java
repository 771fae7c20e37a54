package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellIT {
    @TempDir
    Path folder;

    @Test
    @UsesCluster
    void aPersonExploresAFileOnYarn(TestCluster cluster) throws Exception {
        List<String> log = IntStream.range(0, 9000)
                .mapToObj(i -> (i % 3 == 0 ? "ERROR" : "INFO") + " host" + i % 2)
                .toList();
        String file = cluster.write(log);
        String name = cluster.unique("shell");
        Command command = cluster.quicklyAgainst(Keyboard.shellInTerminal(
                        "--name " + name + " --driver-memory 384m --executor-memory 256m --num-executors 1"))
                .env("MASTER", "yarn-client")
                .env("HOME", folder);

        try (Keyboard shell = new Keyboard(command)) {
            assertThat(shell.screen())
                    .contains(cluster.application(name).getApplicationId().toString());

            shell.enter("var lines = sc.textFi\t\"" + file + "\").cache()");
            assertThat(shell.enter("lines.count()")).endsWith("==> 9000");
            // From here on, only the cache can answer.
            cluster.hdfs().delete(new org.apache.hadoop.fs.Path(file), false);

            shell.enter("String level = \"ERROR\"");
            shell.enter("boolean wanted(String line) {\rreturn line.startsWith(level);\r}");
            shell.enter("var found = lines.filter(line -> wanted(line))");
            assertThat(shell.enter("found.count()")).endsWith("==> 3000");
            shell.enter("level = \"INFO\"");
            assertThat(shell.enter(Keyboard.UP + Keyboard.UP)).endsWith("==> 6000");
            shell.enter("boolean wanted(String line) { return line.equals(level + \" host0\"); }");
            assertThat(shell.enter("found.count()")).endsWith("==> 3000");

            shell.enter("record Source(String level, String host) {}");
            assertThat(shell.enter("lines.groupBy(line -> new Source(line.split(\" \")[0], line.split(\" \")[1]), 3)"
                            + ".mapValues(all -> StreamSupport.stream(all.spliterator(), false).count()).collect()"))
                    .contains(
                            "(Source[level=ERROR, host=host0],1500)",
                            "(Source[level=ERROR, host=host1],1500)",
                            "(Source[level=INFO, host=host0],3000)",
                            "(Source[level=INFO, host=host1],3000)");

            shell.enter("var weight = sc.broadcast(2); var total = sc.sc().longAccumulator()");
            shell.enter("lines.foreach(line -> total.add(weight.value())); weight = sc.broadcast(1)");
            assertThat(shell.enter("lines.foreach(line -> total.add(weight.value())); total.value()"))
                    .endsWith("==> 27000");

            shell.enter("String mark = System.setProperty(\"ran\", \"here\") + \"!\"");
            assertThat(shell.enter("lines.map(line -> mark + System.getProperty(\"ran\")).first()"))
                    .as("the executor has the variable, and has not run its line")
                    .endsWith("==> \"null!null\"");

            assertThat(shell.enter("lines.map(Integer::parseInt).count()"))
                    .contains("count at shell:20", "NumberFormatException: For input string")
                    .containsOnlyOnce("will be retried")
                    .doesNotContain("dev.quickmatch");

            Path spinning = folder.resolve("spinning");
            shell.press("lines.foreach(line -> { new File(\"" + spinning + "\").createNewFile(); while (true) {} })\r");
            Await.until("the task runs", () -> Files.exists(spinning));
            shell.press(Keyboard.CTRL_C);
            assertThat(shell.awaitPrompt()).contains("Interrupted at shell:21");
            assertThat(shell.enter("found.count()")).endsWith("==> 3000");

            shell.press(Keyboard.CTRL_D);
            assertThat(shell.awaitEnd().exitCode()).as(shell.screen()).isZero();
        }
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(folder.resolve(".quickmatch_history")).content().contains("found.count()");
    }

    @Test
    void aPipeGoesOnAfterAnInterruptThatReachesExecutorsTooAndThenExitsWithFailure() throws Exception {
        Path first = Files.writeString(folder.resolve("first script.jsh"), """
                var pids = sc.parallelize(List.of(1), 1).map(n -> ProcessHandle.current().pid());
                long executor = pids.first();
                """);
        Path sleeping = folder.resolve("sleeping");
        Command command = Command.script("spark-shell", "-i", first)
                .heedingCtrlC()
                .with("--master", "local-cluster[1,1,256]", "--driver-memory", "384m")
                .with("--driver-java-options", TestCluster.QUICK_START)
                .env("ADD_JARS", Checkout.JOBS_JAR);

        try (Command.Running shell = command.startWithInput()) {
            try (OutputStream input = shell.process().getOutputStream()) {
                input.write("""
                        pids.foreach(pid -> { new File("%s").createNewFile(); Thread.sleep(Long.MAX_VALUE); })
                        pids.first() == executor
                        pids.map(pid -> jobs.CountWords.class.getName()).first()
                        """.formatted(sleeping).getBytes(UTF_8));
            }
            Await.until(
                    "the task runs",
                    () -> Files.exists(sleeping) || !shell.process().isAlive());
            shell.process().children().forEach(Signals::interrupt);
            Signals.interrupt(shell.process().toHandle());
            Command.Result result = shell.await();

            assertThat(result.stdout().lines().map(line -> line.replaceFirst(".* ==> ", "")))
                    .as("%s", result)
                    .containsExactly("true", "\"jobs.CountWords\"");
            assertThat(result.stderr()).startsWith("Interrupted at shell:1").hasLineCount(1);
            assertThat(result.exitCode()).isEqualTo(1);
        }
    }

    @Test
    void aScriptEndsAtItsFirstFailure() throws IOException {
        Path script = Files.writeString(folder.resolve("report.jsh"), """
                System.out.println("before");
                sc.textFile("absent.txt").count();
                System.out.println("after");
                """);

        Command.Result result = Command.script("spark-shell", "--driver-memory", "384m", "-i", script)
                .with("--driver-java-options", TestCluster.QUICK_START)
                .run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
        assertThat(result.stdout()).isEqualTo("before\n");
        assertThat(result.stderr()).contains("absent.txt", "at report.jsh:2").hasLineCount(2);
    }
}
