package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.attempt.RMAppAttemptMetrics;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.NodeType;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.SchedulerApplicationAttempt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Executors run where the input is, and losing one costs only time. */
@ExtendWith(TestCluster.Shared.class)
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

    @ParameterizedTest
    @ValueSource(strings = {"yarn-cluster", "yarn-client"})
    void nineInTenInputTasksRunOnTheHostOfTheirOnlyReplica(String master) throws IOException {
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

    @ParameterizedTest
    @ValueSource(strings = {"yarn-cluster", "yarn-client"})
    void killingAnExecutorMidShuffleChangesNoAnswerAndItsContainerIsReplaced(String master, @TempDir Path folder)
            throws Exception {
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

    /** A Java installation that is broken on one host. */
    private static Path javaHomeWithout(String host, Path folder) throws IOException {
        Path java = Files.createDirectories(folder.resolve("jdk/bin")).resolve("java");
        Path real = Path.of(System.getProperty("java.home"), "bin", "java");
        Files.writeString(java, "#!/bin/sh\n[ \"$NM_HOST\" = " + host + " ] && exit 127\nexec '" + real + "' \"$@\"\n");
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        return folder.resolve("jdk");
    }

    @Test
    void dynamicAllocationAsksNearTheBlocksAvoidsBadNodesAndGivesEverythingBack(@TempDir Path folder) throws Exception {
        String named = cluster.hosts().get(0);
        String broken = cluster.hosts().get(1);
        String good = cluster.hosts().get(2);
        Object[] options = Stream.of(
                        "spark.dynamicAllocation.enabled=true",
                        "spark.dynamicAllocation.maxExecutors=3",
                        "spark.dynamicAllocation.schedulerBacklogTimeout=200ms",
                        "spark.dynamicAllocation.executorIdleTimeout=1s",
                        "spark.yarn.exclude.nodes=" + named,
                        "spark.executorEnv.JAVA_HOME=" + javaHomeWithout(broken, folder),
                        // A node has room for one, so two requests stay open.
                        "spark.executor.memoryOverhead=5g")
                .flatMap(setting -> Stream.of("--conf", setting))
                .toArray();
        Command submit = cluster.submit("yarn-cluster", name, "HeldJobs", options)
                .with(folder, cluster.writeBlocksOn(Collections.nCopies(6, good)));

        try (Command.Running running = submit.start();
                Gates gates = new Gates(folder, running)) {
            gates.open("context");
            Gates.Arrival task = gates.await("job0", 1);
            SchedulerApplicationAttempt attempt = cluster.scheduled(cluster.application(name));
            Await.until(
                    "the broken node is blacklisted",
                    () -> attempt.getBlacklistedNodes().contains(broken));
            Await.until("two requests are open", () -> openRequests(attempt) == 2);

            assertThat(attempt.getBlacklistedNodes()).containsExactlyInAnyOrder(named, broken);
            assertThat(task.host()).isEqualTo(good);
            int nodeLocal = NodeType.NODE_LOCAL.getIndex();
            assertThat(grants().getLocalityStatistics()[nodeLocal][nodeLocal]).isPositive();

            gates.open("job0");
            gates.await("end", 1);
            Await.until(
                    "the master is all that is left",
                    () -> openRequests(attempt) == 0
                            && attempt.getLiveContainers().size() == 1);
            gates.open("end");

            Command.Result result = running.await();
            assertThat(result.exitCode()).as("%s", result).isZero();
        }
    }

    private static int openRequests(SchedulerApplicationAttempt attempt) {
        return attempt.getSchedulerKeys().stream()
                .mapToInt(attempt::getOutstandingAsksCount)
                .sum();
    }
}
