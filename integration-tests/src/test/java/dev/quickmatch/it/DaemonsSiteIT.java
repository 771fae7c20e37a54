package dev.quickmatch.it;

import static dev.quickmatch.it.DaemonCluster.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A site with the fair scheduler, a topology class of its own, Java 8, and a submitting machine with two interfaces. */
@OnDaemons
@Tag("slow")
@Execution(ExecutionMode.SAME_THREAD)
class DaemonsSiteIT {
    private static final String QUEUE = "--queue=root.users";
    private static final String INPUT = "/user/LICENSE";

    /** The submitting machine's first interface, which leads nowhere. */
    private static final String DEAD_END = "10.1.0.1";

    private static DaemonCluster cluster;

    @BeforeAll
    static void start() throws Exception {
        cluster = new DaemonCluster("3.3.6", "site");
        Path queues = Files.writeString(cluster.folder.resolve("fair-scheduler.xml"), """
                <allocations>
                  <queue name="users" type="parent"/>
                  <queuePlacementPolicy>
                    <rule name="nestedUserQueue"><rule name="specified" create="false"/></rule>
                    <rule name="reject"/>
                  </queuePlacementPolicy>
                </allocations>
                """);
        compileTopology();
        cluster.set(
                        "yarn.resourcemanager.scheduler.class",
                        "org.apache.hadoop.yarn.server.resourcemanager.scheduler.fair.FairScheduler")
                .set("yarn.scheduler.fair.allocation.file", queues)
                .set("net.topology.node.switch.mapping.impl", "SiteTopology")
                .set(
                        "yarn.application.classpath",
                        "$HADOOP_COMMON_HOME/share/hadoop/common/lib/*," + cluster.siteClasses)
                .start(2);
        cluster.hdfs("-put", "LICENSE", INPUT);
        cluster.network
                .host("client")
                .shell("ip link add eth0 type bridge; ip address add " + DEAD_END
                        + "/24 dev eth0; ip link set eth0 up");
    }

    private static void compileTopology() throws IOException {
        Path source = Files.writeString(cluster.folder.resolve("SiteTopology.java"), """
                import java.util.List;
                import java.util.stream.Collectors;

                public class SiteTopology extends org.apache.hadoop.net.AbstractDNSToSwitchMapping {
                    public List<String> resolve(List<String> hosts) {
                        hosts.forEach(host -> System.out.println("SiteTopology resolves " + host));
                        return hosts.stream()
                                .map(host -> "/rack" + host.charAt(host.length() - 1) % 2)
                                .collect(Collectors.toList());
                    }

                    public void reloadCachedMappings() {}

                    public void reloadCachedMappings(List<String> hosts) {}
                }
                """);
        succeed(Command.of(DaemonCluster.JAVA_17.resolve("bin/javac"), "--release", 8, "-proc:none")
                .with("-cp", cluster.home + "/share/hadoop/common/lib/*", "-d", cluster.siteClasses, source));
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @Test
    void aClientReadsWebHdfsAsksTheSitesTopologyAndFillsInPlaceholders() throws IOException {
        Path logs = Files.createDirectory(cluster.folder.resolve("gc"));
        String logging = "--conf=spark.executor.extraJavaOptions=-Xlog:gc:" + logs + "/{{APP_ID}}-{{EXECUTOR_ID}}";

        Command.Result result = cluster.countWords(
                cluster.submit("yarn-client", "CountWords", QUEUE, logging), "webhdfs://master1:9870" + INPUT, "web");

        assertThat(result.stdout()).contains("SiteTopology resolves 10.77.0.");
        assertThat(logs).isDirectoryContaining("regex:.*/application_\\d+_\\d+-\\d");
    }

    @Test
    void theMountTableOfViewFsMayBeOnTheSubmitterAlone() throws IOException {
        cluster.countWords(
                cluster.submit(
                        "yarn-cluster",
                        "CountWords",
                        QUEUE,
                        "--conf=spark.hadoop.fs.defaultFS=viewfs://site",
                        "--conf=spark.hadoop.fs.viewfs.mounttable.site.link./user=hdfs://master1/user",
                        "--conf=spark.executorEnv.PATH=/opt/tools:$PATH"),
                INPUT,
                "view");
    }

    @ParameterizedTest
    @ValueSource(strings = {"yarn-client", "yarn-cluster"})
    void aJobMayBringItsOwnJava(String master) throws IOException {
        Path archive = cluster.folder.resolve("jdk.tar.gz");
        if (!Files.exists(archive)) {
            Path runtime = cluster.folder.resolve("jdk");
            succeed(Command.of(DaemonCluster.JAVA_17.resolve("bin/jlink"), "--output", runtime)
                    .with("--add-modules", "java.se,jdk.unsupported,jdk.management,jdk.security.auth,jdk.httpserver"));
            succeed(Command.of(Path.of("tar"), "-I", "gzip -1", "-cf", archive, "-C", runtime, "."));
        }

        cluster.countWords(
                cluster.submit(
                        master,
                        "CountWords",
                        QUEUE,
                        "--archives=" + archive + "#jdk",
                        "--conf=spark.yarn.appMasterEnv.JAVA_HOME=./jdk",
                        "--conf=spark.executorEnv.JAVA_HOME=./jdk"),
                INPUT,
                "shipped-" + master);
    }

    @ParameterizedTest
    @ValueSource(strings = {"spark.yarn.appMasterEnv.JAVA_HOME", "spark.executorEnv.JAVA_HOME"})
    void theNodesOldJavaIsNamed(String setting) {
        assertRefused(
                cluster.submit("yarn-client", "CountWords", QUEUE, "--conf=" + setting + "=" + Installed.java8())
                        .with(INPUT, "never"),
                "The node runs Java 8, and Quickmatch needs Java 17",
                setting);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yarn-client", "yarn-cluster"})
    void aMissingFileSystemIsNamed(String master) {
        assertRefused(
                cluster.submit(master, "CountWords", QUEUE).with("gs://bucket/in", "never"),
                "gs",
                "class path",
                "SPARK_DIST_CLASSPATH");
    }

    @Test
    void anUnreachableDriverIsNamed() {
        assertRefused(
                cluster.submit("yarn-client", "CountWords", QUEUE, "--conf=spark.driver.host=" + DEAD_END)
                        .with(INPUT, "never"),
                "cannot reach the driver",
                DEAD_END,
                "spark.driver.host");
    }

    @Test
    void aMissingHomeFolderIsNamed() {
        assertRefused(
                cluster.submit("yarn-cluster", "CountWords", QUEUE)
                        .env("HADOOP_USER_NAME", "newcomer")
                        .with(INPUT, "never"),
                "no home folder",
                "/user/newcomer",
                "spark.yarn.stagingDir");
    }

    private static void assertRefused(Command job, String... causeAndRemedy) {
        Command.Result result = job.run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(result.stderr()).contains(causeAndRemedy).doesNotContain("\tat ");
        assertThat(result.stderr().lines()).hasSizeLessThan(12);
    }
}
