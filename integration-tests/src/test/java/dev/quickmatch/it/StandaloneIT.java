package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A standalone cluster on loopback, as its users and its operator see it. */
@Order(3)
class StandaloneIT extends StandaloneJobs {
    @BeforeAll
    void start(@TempDir Path home) throws Exception {
        cluster = StandaloneCluster.start(home, 2);
    }

    @AfterAll
    void stop() {
        cluster.close();
    }

    @Test
    void whoeverLacksTheSecretIsRefusedWithTheRemedy() throws IOException {
        Command job = cluster.submit("EndAsTold")
                .with("return-without-stop")
                .env("SPARK_CONF_DIR", folder)
                .env("HOME", folder);
        assertThat(job.run().stderr())
                .contains("there is none in " + folder, "Copy the master's standalone.secret")
                .doesNotContain("\tat ");

        Path other = Files.writeString(folder.resolve("standalone.secret"), "ab".repeat(32));
        Files.setPosixFilePermissions(other, PosixFilePermissions.fromString("rw-------"));
        Command.Result worker = StandaloneCluster.asDaemon(
                        Command.of(Checkout.ROOT.resolve("sbin/start-worker.sh"), cluster.url, "-d", folder), folder)
                .env("SPARK_NO_DAEMONIZE", "")
                .run();

        assertThat(worker.exitCode()).isOne();
        assertThat(worker.stderr()).contains("has another secret than the one in " + other, "Copy the master's");
    }

    @Test
    void executorsThatCannotStartFailTheJobWithTheirLastWords() {
        Command.Result result = cluster.submit(
                        "EndAsTold", "--conf", "spark.executor.extraJavaOptions=-javaagent:absent.jar")
                .with("return-without-stop")
                .run();

        assertThat(result.exitCode()).isOne();
        assertThat(result.stderr()).contains("Executor failures reached the limit", "absent.jar");
    }

    @Test
    @Tag("slow")
    void aDriverThatFailsGivesItsSubmitterTheCauseAndTheCode() {
        Command.Result result = cluster.submit(
                        "EndAsTold",
                        "--deploy-mode",
                        "cluster",
                        "--conf",
                        "spark.standalone.submit.waitAppCompletion=true")
                .with("throw-in-task")
                .run();

        assertThat(result.exitCode()).isOne();
        assertThat(result.stderr())
                .contains("is FAILED", "Job aborted", "record 7 is bad")
                .doesNotContain("\tat ");
    }

    @Test
    @Tag("slow")
    @UsesCluster
    void aLimitedApplicationGetsItsExecutorWhereHdfsHasItsInput(TestCluster hadoop) throws Exception {
        String host = hadoop.hosts().get(hadoop.hosts().size() - 1);
        try (StandaloneCluster own = StandaloneCluster.start(Files.createDirectory(folder.resolve("cluster")), 2)) {
            own.startWorker("near", 1, "--host", host);

            succeed(hadoop.against(own.submit("CountWords", "--total-executor-cores", 1))
                    .with(hadoop.writeBlocksOn(List.of(host, host)), hadoop.unique("near")));

            assertThat(own.state().findValuesAsText("worker"))
                    .singleElement()
                    .asString()
                    .startsWith(host + "-");
        }
    }

    @Test
    void aSupervisedDriverIsStartedAgainUntilItIsKilledAndThePageHasItsLogs() throws Exception {
        String name = "<b>watched</b>";
        String id = succeed(cluster.submit(
                                "EndAsTold",
                                "--deploy-mode",
                                "cluster",
                                "--supervise",
                                "--name",
                                name,
                                "--total-executor-cores",
                                1)
                        .with("never"))
                .stdout()
                .strip();
        try {
            Await.until("it runs", () -> cluster.get("logs/" + id + "/0/stdout").contains("running"));
            cluster.daemons.values().stream()
                    .flatMap(daemon -> daemon.process().children())
                    .filter(child -> isIn(child, id))
                    .findAny()
                    .orElseThrow()
                    .destroyForcibly();
            Await.until(
                    "it is started again", () -> cluster.get("api/v1/cluster").contains("logs/" + id + "/1"));
            Await.until(
                    "it runs again",
                    () -> cluster.get("logs/" + id + "/1/stdout").contains("running"));
            assertThat(succeed(cluster.client("spark-submit", "--status", id)).stdout())
                    .startsWith(id + " is RUNNING.");
        } finally {
            assertThat(succeed(cluster.client("spark-submit", "--kill", id)).stdout())
                    .startsWith(id + " is KILLED.");
        }
        Await.until(
                "the workers are free",
                () -> cluster.state().get("workers").findValues("coresUsed").stream()
                        .allMatch(cores -> cores.asInt() == 0));

        try (Browser browser = new Browser(folder.resolve("profile"))) {
            browser.open(cluster.page);
            browser.awaitText("main", cluster.url, "0 / 2", name, "Killed");
            browser.click("tr[data-key=" + id + "] a", name);
            browser.awaitText("main", "Attempts", "exited with code 137");
            assertThat(browser.errors()).isEmpty();
            browser.click("main a", "stdout");
            browser.awaitText("body", "running");
        }
    }

    private static boolean isIn(ProcessHandle process, String program) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/cwd"))
                    .toString()
                    .contains(program);
        } catch (IOException ended) {
            return false;
        }
    }

    @Test
    @Tag("slow")
    void aWorkerThatIsStoppedCostsNoRecomputation() throws Exception {
        try (Command.Running job =
                cluster.submit("ShuffleTwice").with(folder, 1).start()) {
            Await.until("the first job is done", () -> job.stdout().contains("first"));

            cluster.daemons.get("one").process().destroy();
            cluster.daemons.get("one").await();

            Command.Result result = job.await();
            cluster.startWorker("one", 2);
            assertThat(result.stdout()).as("%s", result).endsWith("the same records, from 8 map tasks\n");
        }
    }

    @Test
    void startAllAndStopAllFollowTheWorkersFile() throws IOException {
        Files.writeString(folder.resolve("workers"), "\uFEFF# ours\r\nlocalhost # this one\r\n\r\nfar\r\n");
        // It stands in for ssh, and gives the other host its own process ids.
        Path ssh = Files.writeString(
                Files.createDirectory(folder.resolve("path")).resolve("ssh"),
                "#!/bin/bash\nSPARK_IDENT_STRING=$2 exec bash -c \"$3\"\n");
        assertThat(ssh.toFile().setExecutable(true)).isTrue();
        Function<String, Command> script = name -> StandaloneCluster.asDaemon(
                        Command.of(Checkout.ROOT.resolve("sbin").resolve(name)), folder)
                .env("PATH", ssh.getParent() + ":" + System.getenv("PATH"))
                .env("SPARK_PID_DIR", folder)
                .env("SPARK_LOG_DIR", folder)
                .env("SPARK_MASTER_HOST", "127.0.0.1")
                .env("SPARK_MASTER_PORT", 0)
                .env("SPARK_MASTER_WEBUI_PORT", 0)
                .env("SPARK_WORKER_DIR", folder)
                .env("SPARK_WORKER_CORES", 3)
                .env("SPARK_WORKER_MEMORY", "1g");
        try {
            assertThat(succeed(script.apply("start-all.sh")).stdout())
                    .contains(
                            "The master is at spark://127.0.0.1:",
                            "Its secret is in " + folder,
                            "localhost: The worker is at",
                            "far: The worker is at",
                            "with 3 cores and 1 GiB")
                    .doesNotContain("does not answer");
        } finally {
            assertThat(succeed(script.apply("stop-all.sh")).stdout())
                    .contains(
                            "localhost: The worker-1 has stopped",
                            "far: The worker-1 has stopped",
                            "The master has stopped");
        }
        assertThat(script.apply("start-worker.sh")
                        .with("spark://127.0.0.1:1", "--cores", "many")
                        .run()
                        .stderr())
                .contains("\"many\" for --cores");
    }
}
