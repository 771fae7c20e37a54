package dev.quickmatch.it;

import static dev.quickmatch.it.PausedJob.BLOCKS;
import static dev.quickmatch.it.PausedJob.EXECUTORS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What befalls a job in the middle of its shuffle. */
@OnDaemons
@Tag("slow")
class DaemonsDisruptionIT {
    @ParameterizedTest
    @ValueSource(strings = {"crash", "cut"})
    void mapTasksReadLocallyAndTheJobSurvivesTheLossOfAHost(String loss) throws Exception {
        try (DaemonCluster cluster = new DaemonCluster("3.3.6", loss)) {
            cluster.start(3);
            try (PausedJob job = new PausedJob(cluster, "yarn-client", "--conf", "spark.network.timeout=20s")) {
                assertThat(job.marks("(local|remote)-")).hasSize(BLOCKS);
                assertThat(job.marks("local-")).hasSizeGreaterThanOrEqualTo(BLOCKS * 95 / 100);

                String victim = nodeWithoutMaster(job);
                if (loss.equals("crash")) {
                    cluster.network.host(victim).crash();
                } else {
                    cluster.network.cutOff(victim);
                }
                job.finish();

                assertThat(job.log()).contains("Lost executor");
            }
        }
    }

    @Test
    void aJobSurvivesTheFailoverOfBothMasters() throws Exception {
        try (DaemonCluster cluster = new DaemonCluster("3.3.6", "failover")) {
            cluster.withStandbys().start(3);
            try (PausedJob job = new PausedJob(cluster, "yarn-cluster")) {
                cluster.network.host("master1").crash();
                cluster.activate("master2");
                job.finish();

                assertThat(job.log()).contains("ended: SUCCEEDED").doesNotContain("attempt 2");
            }
        }
    }

    @Test
    void aNodeInGracefulDecommissionGetsNoNewTasks() throws Exception {
        try (DaemonCluster cluster = new DaemonCluster("3.3.6", "drain")) {
            Path excluded = Files.createFile(cluster.folder.resolve("excluded"));
            cluster.set("yarn.resourcemanager.nodes.exclude-path", excluded).start(3);
            try (PausedJob job = new PausedJob(cluster, "yarn-client")) {
                String draining = nodeWithoutMaster(job);
                List<String> running = job.marks("reduce-.*" + draining);

                cluster.decommission(draining, excluded);
                job.awaitReducers(EXECUTORS + 1);
                job.finish();

                assertThat(job.marks("reduce-")).hasSize(20);
                assertThat(job.marks("reduce-.*" + draining)).hasSameElementsAs(running);
            }
        }
    }

    @Test
    void executorsThatTheSchedulerPreemptsForAnotherQueueCountAsNoFailure() throws Exception {
        try (DaemonCluster cluster = new DaemonCluster("3.3.6", "preemption")) {
            startPreempting(cluster, 1000);
            // With its master, this job takes 7 of the node's 8 GiB.
            try (PausedJob job = new PausedJob(
                    cluster,
                    "yarn-client",
                    "--conf",
                    "spark.task.maxFailures=1",
                    "--conf",
                    "spark.executor.maxNumFailures=1")) {
                cluster.countWords(
                        cluster.submit("yarn-client", "CountWords", "--queue", "urgent", "--num-executors", 1),
                        "LICENSE",
                        "urgent");
                job.finish();

                assertThat(job.log()).contains("YARN preempted its container");
            }
        }
    }

    @Test
    void anExecutorThatIsWarnedOfPreemptionHandsItsMapOutputsOver() throws Exception {
        try (DaemonCluster cluster = new DaemonCluster("3.3.6", "warning")) {
            startPreempting(cluster, 600_000);
            Path marks = Files.createDirectory(cluster.folder.resolve("marks"));
            try (Command.Running job = cluster.submit(
                            "yarn-client",
                            "ShuffleTwice",
                            "--num-executors",
                            EXECUTORS,
                            "--conf",
                            "spark.storage.decommission.fallbackStorage.path=store")
                    .with(marks, EXECUTORS - 1)
                    .start()) {
                Await.until("the first job is done", () -> job.stdout().contains("first"));

                cluster.countWords(
                        cluster.submit("yarn-client", "CountWords", "--queue", "urgent", "--num-executors", 1),
                        "LICENSE",
                        "urgent");

                Command.Result result = job.await();
                assertThat(result.stdout()).as("%s", result).endsWith("the same records, from 8 map tasks\n");
            }
        }
    }

    /** One node, of which the queue {@code urgent} may claim 60%. */
    private static void startPreempting(DaemonCluster cluster, int warningMillis) throws Exception {
        String capacity = "yarn.scheduler.capacity.";
        String preemption = "yarn.resourcemanager.monitor.capacity.preemption.";
        cluster.set("yarn.resourcemanager.scheduler.monitor.enable", true)
                .set(preemption + "max_wait_before_kill", warningMillis)
                .set(preemption + "total_preemption_per_round", 1)
                .set(preemption + "natural_termination_factor", 1)
                .set(capacity + "root.queues", "default,urgent")
                .set(capacity + "root.default.capacity", 40)
                .set(capacity + "root.default.user-limit-factor", 3)
                .set(capacity + "root.urgent.capacity", 60)
                .start(1);
        cluster.hdfs("-put", "LICENSE");
    }

    /** One with an executor. With stock settings, YARN would take ten minutes to replace a master whose host has vanished. */
    private static String nodeWithoutMaster(PausedJob job) throws IOException {
        return job.marks("reduce-").stream()
                .map(mark -> mark.substring(mark.lastIndexOf('-') + 1))
                .filter(node -> !job.log().contains("ApplicationMaster on " + node))
                .findFirst()
                .orElseThrow();
    }
}
