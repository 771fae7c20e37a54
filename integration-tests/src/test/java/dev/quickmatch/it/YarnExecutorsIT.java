package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.attempt.RMAppAttemptMetrics;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.NodeType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Executors run where the input is, and losing one costs only time. */
@UsesCluster
class YarnExecutorsIT {
    private final TestCluster cluster;
    private final String name;

    YarnExecutorsIT(TestCluster cluster) {
        this.cluster = cluster;
        this.name = cluster.unique("executors");
    }

    /** Runs a job over blocks on these hosts, and returns the host on which each was read. */
    private List<String> hostsOfTasks(String master, int executors, List<String> hostsOfBlocks) throws IOException {
        Command.Result result = cluster.submit(master, name, "RecordHosts", "--num-executors", executors)
                .with(cluster.writeBlocksOn(hostsOfBlocks), name)
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        List<String> lines = cluster.read(name);
        assertThat(lines).hasSameSizeAs(hostsOfBlocks);
        String[] hosts = new String[lines.size()];
        for (String line : lines) {
            String[] fields = line.split(" ", -1);
            hosts[Integer.parseInt(fields[0])] = fields[1];
        }
        return List.of(hosts);
    }

    private RMAppAttemptMetrics grants() {
        return cluster.application(name).getCurrentAppAttempt().getRMAppAttemptMetrics();
    }

    private static List<Long> processes(Path folder, String prefix) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(file -> file.startsWith(prefix))
                    .map(file -> Long.parseLong(file.substring(prefix.length())))
                    .toList();
        }
    }

    @Test
    void anApplicationShrinksToNoExecutorAndKeepsItsShuffle(@TempDir Path folder) throws IOException {
        Command.Result result = cluster.submit(
                        "yarn-client",
                        name,
                        "ShuffleTwice",
                        "--conf",
                        "spark.dynamicAllocation.enabled=true",
                        "--conf",
                        "spark.dynamicAllocation.maxExecutors=2",
                        "--conf",
                        "spark.dynamicAllocation.executorIdleTimeout=1s",
                        "--conf",
                        "spark.storage.decommission.fallbackStorage.path=" + name)
                .with(folder, 0)
                .run();

        assertThat(result.stdout()).as("%s", result).endsWith("the same records, from 8 map tasks\n");
        assertThat(cluster.hdfs().listStatus(new org.apache.hadoop.fs.Path(name)))
                .isEmpty();
    }

    @Test
    void nineInTenInputTasksRunOnTheHostOfTheirOnlyReplica() throws IOException {
        assertLocality("yarn-cluster");
    }

    @Test
    @Tag("slow")
    void nineInTenInputTasksRunOnTheHostOfTheirOnlyReplicaInClientMode() throws IOException {
        assertLocality("yarn-client");
    }

    private void assertLocality(String master) throws IOException {
        List<String> blocks = IntStream.range(0, 30)
                .mapToObj(block -> cluster.hosts().get(block % 3))
                .toList();

        List<String> tasks = hostsOfTasks(master, 3, blocks);

        assertThat(IntStream.range(0, 30).filter(i -> tasks.get(i).equals(blocks.get(i))))
                .as("node-local tasks among %s", tasks)
                .hasSizeGreaterThanOrEqualTo(27);
    }

    @Test
    void containersAreRequestedOnTheHostThatHoldsTheBlocks() throws IOException {
        String host = cluster.hosts().get(2);

        List<String> tasks = hostsOfTasks("yarn-cluster", 2, Collections.nCopies(6, host));

        int nodeLocal = NodeType.NODE_LOCAL.getIndex();
        assertThat(grants().getLocalityStatistics()[nodeLocal][nodeLocal])
                .as("containers that the scheduler granted on a host which their request named")
                .isGreaterThanOrEqualTo(2);
        assertThat(tasks).containsOnly(host);
    }

    @Test
    void killingAnExecutorMidShuffleChangesNoAnswerAndItsContainerIsReplaced(@TempDir Path folder) throws Exception {
        assertSurvivesAKill("yarn-cluster", folder);
    }

    @Test
    @Tag("slow")
    void killingAnExecutorMidShuffleChangesNoAnswerAndItsContainerIsReplacedInClientMode(@TempDir Path folder)
            throws Exception {
        assertSurvivesAKill("yarn-client", folder);
    }

    private void assertSurvivesAKill(String master, Path folder) throws Exception {
        Command submit = cluster.submit(master, name, "PausedShuffle", "--num-executors", 2)
                .with(cluster.write(Licence.lines()), name, folder);

        try (Command.Running running = submit.start()) {
            Await.until(
                    "both executors reduce", () -> processes(folder, "reduce-").size() == 2);
            List<Long> originals = processes(folder, "map-");
            ProcessHandle.of(originals.get(0)).orElseThrow().destroyForcibly();
            Await.until(
                    "a new executor runs a task",
                    () -> !originals.containsAll(processes(folder, "map-"))
                            || !originals.containsAll(processes(folder, "reduce-")));
            Files.createFile(folder.resolve("go"));

            Command.Result result = running.await();

            assertThat(result.exitCode()).as("%s", result).isZero();
        }
        assertThat(cluster.read(name)).containsExactlyInAnyOrderElementsOf(Licence.wordCounts());
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    }
}
