package dev.quickmatch.it;

import static dev.quickmatch.it.DaemonCluster.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs on a {@link DaemonCluster}. {@code .ci/release daemons} runs them. */
@EnabledIfSystemProperty(named = DaemonCluster.JAVA_8, matches = ".+")
@Execution(ExecutionMode.SAME_THREAD)
class DaemonsIT {
    private static final int BLOCK_BYTES = 1 << 20;
    private static final int BLOCKS = 60;
    private static final int WORDS = 1024;
    private static final int EXECUTORS = 3;

    @TempDir
    Path folder;

    private DaemonCluster cluster;

    @AfterEach
    void stop() {
        if (cluster != null) {
            cluster.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.1.4", "3.3.6", "3.5.0"})
    void aStockClusterRunsBothModesAndAggregatesTheLogs(String version) throws Exception {
        cluster = new DaemonCluster(version, "stock", 1, Map.of());
        cluster.hdfs("-put", "LICENSE");

        countWords("yarn-client", "CountWords", "LICENSE", "client");
        Command.Result hosted = countWords(
                "yarn-cluster", "LogInAndCountWords", "LICENSE", "cluster", "--conf", "spark.log.level=INFO");

        String id = find("(application_\\d+_\\d+)", hosted.stderr());
        Command logs = cluster.hadoop("client", "org.apache.hadoop.yarn.client.cli.LogsCLI", "-applicationId", id);
        Await.until("the driver's log is on HDFS", () -> {
            String text = logs.run().stdout();
            return text.contains("LogAggregationType: AGGREGATED") && text.contains("is up at node");
        });
        assertThat(cluster.hdfs("-ls", ".quickmatch")).doesNotContain("application_");
    }

    @Test
    void aSiteWithTheFairSchedulerViewFsAndJava8() throws Exception {
        Path queues = Files.writeString(folder.resolve("fair-scheduler.xml"), """
                <allocations>
                  <queue name="users" type="parent"/>
                  <queuePlacementPolicy>
                    <rule name="nestedUserQueue"><rule name="specified" create="false"/></rule>
                    <rule name="reject"/>
                  </queuePlacementPolicy>
                </allocations>
                """);
        cluster = new DaemonCluster(
                "3.3.6",
                "site",
                1,
                Map.of(
                        "yarn.resourcemanager.scheduler.class",
                        "org.apache.hadoop.yarn.server.resourcemanager.scheduler.fair.FairScheduler",
                        "yarn.scheduler.fair.allocation.file",
                        queues.toString()));
        cluster.hdfs("-put", "LICENSE", "/user");
        // The first interface of the submitting machine leads nowhere.
        cluster.network
                .host("client")
                .shell("ip link add eth0 type bridge; ip address add 10.1.0.1/24 dev eth0; ip link set eth0 up");
        String queue = "--queue=root.users";

        countWords("yarn-client", "CountWords", "webhdfs://master1:9870/user/LICENSE", "first", queue);
        countWords(
                "yarn-cluster",
                "CountWords",
                "/user/LICENSE",
                "second",
                queue,
                "--conf",
                "spark.hadoop.fs.defaultFS=viewfs://site",
                "--conf",
                "spark.hadoop.fs.viewfs.mounttable.site.link./user=hdfs://master1/user",
                "--conf",
                "spark.executorEnv.PATH=/opt/tools:$PATH");

        String java8 = "spark.yarn.appMasterEnv.JAVA_HOME=" + System.getProperty(DaemonCluster.JAVA_8);
        Command.Result tooOld = cluster.submit("yarn-cluster", "CountWords", queue, "--conf", java8)
                .with("in", "out")
                .run();
        assertThat(tooOld.exitCode()).isOne();
        assertThat(tooOld.stderr())
                .contains("The node runs Java 8, and Quickmatch needs Java 17")
                .doesNotContain("\tat ");
        assertThat(tooOld.stderr().lines()).hasSizeLessThan(12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"crash", "cut"})
    void mapTasksReadLocallyAndTheJobSurvivesTheLossOfAHost(String loss) throws Exception {
        cluster = new DaemonCluster("3.3.6", loss, 1, Map.of());
        try (Command.Running job = pausedJob("yarn-client")) {
            assertThat(marks("local-").size() + marks("remote-").size()).isEqualTo(BLOCKS);
            assertThat(marks("local-")).hasSizeGreaterThanOrEqualTo(BLOCKS * 95 / 100);

            String victim = nodeWithoutMaster(job);
            if (loss.equals("crash")) {
                cluster.network.host(victim).crash();
            } else {
                cluster.network.cutOff(victim);
            }

            assertThat(finish(job).stderr()).contains("Lost executor");
        }
    }

    @Test
    void aJobSurvivesTheFailoverOfBothMasters() throws Exception {
        cluster = new DaemonCluster("3.3.6", "failover", 2, Map.of());
        try (Command.Running job = pausedJob("yarn-cluster")) {
            cluster.network.host("master1").crash();
            cluster.activate("master2");

            assertThat(finish(job).stderr()).contains("ended: SUCCEEDED").doesNotContain("attempt 2");
        }
    }

    @Test
    void aNodeInGracefulDecommissionGetsNoNewTasks() throws Exception {
        Path excluded = Files.createFile(folder.resolve("excluded"));
        cluster = new DaemonCluster(
                "3.3.6", "drain", 1, Map.of("yarn.resourcemanager.nodes.exclude-path", excluded.toString()));
        try (Command.Running job = pausedJob("yarn-client")) {
            String draining = nodeWithoutMaster(job);
            int running = reducersOn(draining).size();
            cluster.decommission(draining, excluded);
            Await.until("a replacement has a task", () -> marks("reduce-").size() > EXECUTORS);

            finish(job);

            assertThat(marks("reduce-")).hasSize(20);
            assertThat(reducersOn(draining)).hasSize(running);
        }
    }

    private Command.Result countWords(String master, String job, String input, String output, Object... options)
            throws IOException {
        Command.Result result = succeed(cluster.submit(master, job, options).with(input, output));
        assertThat(cluster.hdfs("-cat", output + "/part-*").lines())
                .containsExactlyInAnyOrderElementsOf(Licence.wordCounts());
        return result;
    }

    /** Returns when each of the three executors has a reduce task that waits. */
    private Command.Running pausedJob(String master) throws Exception {
        // Lines of 16 bytes fill the blocks exactly, and every word is equally frequent.
        Path input = folder.resolve("words");
        List<String> words = IntStream.range(0, WORDS).mapToObj(DaemonsIT::word).toList();
        Files.write(input, Collections.nCopies(BLOCKS * BLOCK_BYTES / 16 / WORDS, String.join("\n", words)));
        cluster.hdfs("-Ddfs.blocksize=" + BLOCK_BYTES, "-put", input, "words");
        Command.Running job = cluster.submit(
                        master,
                        "CountWordsOnHosts",
                        "--num-executors",
                        EXECUTORS,
                        "--conf",
                        "spark.network.timeout=20s")
                .with("words", "counts", Files.createDirectory(folder.resolve("marks")))
                .start();
        Await.until("every executor reduces", () -> {
            assertThat(job.process().isAlive()).as("%s", job.stderr()).isTrue();
            return marks("reduce-").size() == EXECUTORS;
        });
        return job;
    }

    private Command.Result finish(Command.Running job) throws IOException {
        Files.createFile(folder.resolve("marks/go"));
        Command.Result result = job.await();
        assertThat(result.exitCode()).as("%s", result).isZero();
        long each = BLOCKS * BLOCK_BYTES / 16 / WORDS;
        assertThat(cluster.hdfs("-cat", "counts/_SUCCESS", "counts/part-*").lines())
                .containsExactlyInAnyOrderElementsOf(IntStream.range(0, WORDS)
                        .mapToObj(n -> word(n) + " " + each)
                        .toList());
        return result;
    }

    private static String word(int number) {
        return "word%011d".formatted(number);
    }

    private List<String> marks(String prefix) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("marks"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith(prefix))
                    .toList();
        }
    }

    private List<String> reducersOn(String node) throws IOException {
        return marks("reduce-").stream().filter(name -> name.endsWith(node)).toList();
    }

    /** One with an executor. With stock settings, YARN would take ten minutes to replace a master whose host has vanished. */
    private String nodeWithoutMaster(Command.Running job) throws IOException {
        String masters = find("ApplicationMaster on (node\\d)", job.stderr());
        return find("-(?!" + masters + ")(node\\d)", String.join(" ", marks("reduce-")));
    }

    private static String find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(text))
                .group(1);
    }
}
