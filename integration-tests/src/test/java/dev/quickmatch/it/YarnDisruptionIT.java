package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.it.Gates.Arrival;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.apache.hadoop.yarn.server.resourcemanager.rmnode.RMNodeEventType;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.NodeType;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.SchedulerApplicationAttempt;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Applications among failing nodes, daemons and submitters. Each meets several things, since a start takes seconds.
 *
 * <p>These tests need the cluster to themselves. They are one class, and the first, so that tests which need no cluster
 * keep the cores busy meanwhile.
 */
@ExtendWith(TestCluster.Shared.class)
@ResourceLock(UsesCluster.LOCK)
@Order(1)
class YarnDisruptionIT {
    private final TestCluster cluster;
    private final String name;

    YarnDisruptionIT(TestCluster cluster) {
        this.cluster = cluster;
        this.name = cluster.unique("disruption");
    }

    private RMApp application() {
        return cluster.application(name);
    }

    private void awaitRunning(int attempt) throws Exception {
        Await.until(
                "attempt " + attempt + " runs",
                () -> application().getAppAttempts().size() == attempt
                        && application().createApplicationState() == YarnApplicationState.RUNNING);
    }

    private Command.Result assertSucceedsInSecondAttempt(Command.Running running) throws Exception {
        Command.Result result = running.await();
        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(application().getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(application().getAppAttempts()).hasSize(2);
        assertThat(cluster.stagedApplications()).isEmpty();
        return result;
    }

    @Test
    void inClusterModeMainRunsAgainAndItsJobOutlastsARestartOfTheResourceManager(@TempDir Path folder)
            throws Exception {
        Command submit = cluster.submit("yarn-cluster", name, "HeldJobs").with(folder, "plain");

        try (Command.Running running = submit.start();
                Gates gates = new Gates(folder, running)) {
            // However long main takes to create its context, the master has registered without it.
            Arrival firstMain = gates.await("context", 1);
            awaitRunning(1);
            assertThat(application().getProgress()).isZero();
            gates.open("context");
            gates.await("job0", 1);
            Await.until("two of four tasks show as done", () -> application().getProgress() == 0.5f);

            // With no SIGKILL to follow, main has time to throw because its context stops. That must not count.
            firstMain.process().destroy();
            assertThat(gates.await("context", 2).pid()).isNotEqualTo(firstMain.pid());
            Arrival task = gates.await("job0", 2);

            cluster.restartResourceManager();
            task.process().destroyForcibly();
            assertThat(gates.await("job0", 3).executor()).isNotEqualTo(task.executor());
            gates.open("job0", "end");

            Command.Result result = assertSucceedsInSecondAttempt(running);
            assertThat(gates.counts()).containsExactly("4");
            assertThat(folder.resolve("attempts")).hasContent("Some(1)\nSome(2)");
            assertThat(result.stderr())
                    .containsOnlyOnce("starts attempt 2")
                    .containsPattern("Tracking URL: http://localhost:[1-9]");
            assertThat(result.stderr().substring(result.stderr().indexOf("starts attempt 2")))
                    .containsOnlyOnce("is RUNNING");
        }
    }

    @Test
    void aClientModeDriverKeepsItsExecutorsUnderANewMasterAndIsNotBlamedForWhatTheClusterTakes(@TempDir Path folder)
            throws Exception {
        String labelled = cluster.hosts().get(1);
        Command submit = cluster.submit(
                        "yarn-client",
                        name,
                        "HeldJobs",
                        "--conf",
                        "spark.yarn.executor.nodeLabelExpression=" + TestCluster.LABEL,
                        "--conf",
                        "spark.task.maxFailures=1",
                        "--conf",
                        "spark.executor.maxNumFailures=1")
                .with(folder, "checkpoint", "plain");

        try (AutoCloseable unused = cluster.label(labelled);
                Command.Running running = submit.start();
                Gates gates = new Gates(folder, running)) {
            gates.open("context", "end");
            Arrival original = gates.await("job0", 1);

            cluster.masterProcess(application()).destroyForcibly();
            awaitRunning(2);
            Await.until("the new master has the progress", () -> application().getProgress() == 0.5f);
            gates.open("job0");
            assertThat(gates.await("job1", 1)).isEqualTo(original);

            cluster.preempt(original.container());
            gates.await("job1", 2);
            cluster.loseNode(labelled, RMNodeEventType.EXPIRE);
            gates.await("job1", 3);
            cluster.loseNode(labelled, RMNodeEventType.DECOMMISSION);
            gates.await("job1", 4);
            cluster.restartResourceManager();
            gates.open("job1");

            Command.Result result = assertSucceedsInSecondAttempt(running);
            assertThat(result.stderr())
                    .contains("has lost its ApplicationMaster", "YARN preempted its container", "*lost* node");
            assertThat(gates.counts()).containsExactly("4", "4");
            assertThat(folder.resolve("attempts")).hasContent("None");
            assertThat(gates.arrivals("job1").subList(0, 4))
                    .allMatch(task -> task.host().equals(labelled))
                    .extracting(Arrival::executor)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    @Tag("slow")
    void executorsThatFailOnTheOnlyLabelledNodeFailTheApplicationAndDoNotLeaveItWaiting(@TempDir Path folder)
            throws Exception {
        String labelled = cluster.hosts().get(1);
        Command submit = cluster.submit(
                        "yarn-cluster",
                        name,
                        "EndAsTold",
                        "--conf=spark.yarn.executor.nodeLabelExpression=" + TestCluster.LABEL,
                        "--conf=spark.executorEnv.JAVA_HOME=" + javaHomeWithout(labelled, folder))
                .with("return-without-stop");

        try (AutoCloseable unused = cluster.label(labelled)) {
            assertThat(submit.run().stderr()).contains("spark.executor.maxNumFailures");
        }
    }

    /** A Java installation that is broken on one host. */
    private static Path javaHomeWithout(String host, Path folder) throws IOException {
        Path java = Files.createDirectories(folder.resolve("jdk/bin")).resolve("java");
        Path real = Path.of(System.getProperty("java.home"), "bin", "java");
        Files.writeString(java, "#!/bin/sh\n[ \"$NM_HOST\" = " + host + " ] && exit 127\nexec '" + real + "' \"$@\"\n");
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        return folder.resolve("jdk");
    }

    /** Its requests are for most of a node, which the scheduler then reserves against other applications. */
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
            assertThat(cluster.application(name)
                            .getCurrentAppAttempt()
                            .getRMAppAttemptMetrics()
                            .getLocalityStatistics()[nodeLocal][nodeLocal])
                    .isPositive();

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

    private Command.Result succeed(Command command) {
        Command.Result result = cluster.quicklyAgainst(command).run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }

    @Test
    void anApplicationOutlivesItsSubmitterAndWhatAKillOrphansIsRemoved() throws Exception {
        String first = cluster.unique("unwatched");
        String noWait = "--conf=spark.yarn.submit.waitAppCompletion=false";
        Command.Result unwatched = succeed(
                cluster.submit("yarn-cluster", first, "EndAsTold", noWait).with("never"));
        RMApp orphaned = cluster.application(first);
        assertThat(unwatched.stdout()).isEqualTo(orphaned.getApplicationId() + "\n");
        cluster.kill(orphaned);
        Await.until("it is killed", () -> orphaned.createApplicationState() == YarnApplicationState.KILLED);
        assertThat(cluster.stagedApplications())
                .containsExactly(orphaned.getApplicationId().toString());

        String second = cluster.unique("detached");
        Command.Result detached;
        try (Command.Running running = cluster.submit("yarn-cluster", second, "EndAsTold")
                .with("never")
                .heedingCtrlC()
                .start()) {
            Await.until(
                    "it runs",
                    () -> running.stderr().contains("is RUNNING")
                            || !running.process().isAlive());
            Signals.interrupt(running.process().toHandle());
            detached = running.await();
        }
        String id = cluster.application(second).getApplicationId().toString();
        assertThat(detached.stderr()).contains("Detached from " + id, "--status " + id, "--kill " + id);
        assertThat(cluster.stagedApplications()).containsExactly(id);

        assertThat(succeed(Command.script("spark-submit", "--status", id))
                        .stdout()
                        .lines())
                .contains("Name: " + second, "State: RUNNING");
        assertThat(succeed(Command.script("spark-submit", "--kill", id)).stdout())
                .isEqualTo(id + " ended: KILLED\n");
        assertThat(cluster.stagedApplications()).isEmpty();
    }
}
