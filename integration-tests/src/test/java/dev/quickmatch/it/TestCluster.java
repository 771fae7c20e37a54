package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.minicluster.MiniCluster;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.yarn.api.protocolrecords.KillApplicationRequest;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.NodeId;
import org.apache.hadoop.yarn.api.records.NodeLabel;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.resourcemanager.RMContext;
import org.apache.hadoop.yarn.server.resourcemanager.nodelabels.RMNodeLabelsManager;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.apache.hadoop.yarn.server.resourcemanager.rmnode.RMNodeEvent;
import org.apache.hadoop.yarn.server.resourcemanager.rmnode.RMNodeEventType;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.SchedulerApplicationAttempt;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.capacity.CapacityScheduler;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * The one cluster of a test run, which the scripts know only through {@code HADOOP_CONF_DIR}. A test gets it through
 * {@link UsesCluster}. Daemons' and containers' logs stay in {@code target/cluster}.
 */
final class TestCluster implements AutoCloseable {
    static final int BLOCK_BYTES = 64 * 1024;

    /** A node label that the default queue may use. No node has it but during {@link #label}. */
    static final String LABEL = "big";

    /** Starting JVMs is most of these tests' time. The archive's test runs without these options. */
    static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private static final java.nio.file.Path FOLDER = Checkout.ROOT.resolve("integration-tests/target/cluster");

    private final MiniCluster cluster;
    private final QuickJava quickJava;
    private final AtomicInteger names = new AtomicInteger();

    static final class Shared implements ParameterResolver {
        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == TestCluster.class;
        }

        @Override
        public TestCluster resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .computeIfAbsent(TestCluster.class, key -> new TestCluster(), TestCluster.class);
        }
    }

    private TestCluster() {
        FileUtil.fullyDelete(FOLDER.toFile(), true);
        try {
            cluster = MiniCluster.start(FOLDER, settings());
            labels().addToCluserNodeLabels(List.of(NodeLabel.newInstance(LABEL)));
            quickJava = new QuickJava(FOLDER.resolve("quick-java"));
            Command.Result training = submit("yarn-client", "training", "CountWords")
                    .with(write(Licence.lines()), "training")
                    .run();
            assertThat(training.exitCode()).as("%s", training).isZero();
            quickJava.archiveLoadedClasses();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As in production, the ResourceManager recovers, nodes have labels, and containers are held to their memory. */
    private static Map<String, String> settings() {
        String root = "yarn.scheduler.capacity.root.";
        return Map.ofEntries(
                entry(YarnConfiguration.RECOVERY_ENABLED, "true"),
                entry(YarnConfiguration.FS_RM_STATE_STORE_URI, "/resource-manager"),
                entry(YarnConfiguration.RM_WORK_PRESERVING_RECOVERY_SCHEDULING_WAIT_MS, "0"),
                // A container is granted, and its end is noticed, at a heartbeat of its node.
                entry(YarnConfiguration.RM_NM_HEARTBEAT_INTERVAL_MS, "250"),
                entry(YarnConfiguration.NODE_LABELS_ENABLED, "true"),
                entry(YarnConfiguration.FS_NODE_LABELS_STORE_ROOT_DIR, "/node-labels"),
                entry(root + "accessible-node-labels." + LABEL + ".capacity", "100"),
                entry(root + "default.accessible-node-labels." + LABEL + ".capacity", "100"),
                entry(YarnConfiguration.YARN_MINICLUSTER_CONTROL_RESOURCE_MONITORING, "true"),
                entry(YarnConfiguration.NM_CONTAINER_MON_INTERVAL_MS, "3000"),
                // By polling, since cgroups need root.
                entry(YarnConfiguration.NM_MEMORY_RESOURCE_ENFORCED, "false"),
                entry(YarnConfiguration.NM_VMEM_CHECK_ENABLED, "false"));
    }

    /** A name for an application, or for a path on HDFS, that no other test has. */
    String unique(String prefix) {
        return prefix + "-" + names.incrementAndGet();
    }

    List<String> hosts() {
        return cluster.hosts();
    }

    FileSystem hdfs() throws IOException {
        return cluster.fileSystem();
    }

    Command against(Command command) {
        return command.env("HADOOP_CONF_DIR", cluster.confDir());
    }

    /** Has a script, and its containers, run on {@link QuickJava}. */
    Command quicklyAgainst(Command script) {
        return quickJava.runs(against(script));
    }

    /** {@link #submitOnRealJava}, but on {@link QuickJava}. */
    Command submit(String master, String name, String job, Object... options) {
        return quickJava.runs(submitOnRealJava(master, name, job, options));
    }

    /** Submits a class of the jobs' jar, with small heaps and one executor. Arguments follow through {@code with}. */
    Command submitOnRealJava(String master, String name, String job, Object... options) {
        return against(Command.script("spark-submit", "--master", master, "--name", name, "--class", "jobs." + job))
                .with("--driver-memory", "256m", "--executor-memory", "256m")
                .with("--conf", "spark.executor.instances=1")
                .with("--conf", "spark.driver.extraJavaOptions=" + QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + QUICK_START)
                .with("--conf", "spark.yarn.am.extraJavaOptions=" + QUICK_START)
                .with(options)
                .with(Checkout.JOBS_JAR);
    }

    List<RMApp> applications(String name) {
        return cluster.resourceManager().getRMContext().getRMApps().values().stream()
                .filter(application -> application.getName().equals(name))
                .toList();
    }

    RMApp application(String name) {
        List<RMApp> found = applications(name);
        assertThat(found).as("applications named %s", name).hasSize(1);
        return found.get(0);
    }

    /** The folders of an application's containers that {@code yarn logs} collects. */
    List<java.nio.file.Path> logFolders(String name) throws IOException {
        String id = application(name).getApplicationId().toString();
        var pattern = new Path(FOLDER.toUri().getPath() + "/yarn/yarn-*/*logDir*/" + id + "/container_*");
        return Arrays.stream(FileSystem.getLocal(new Configuration()).globStatus(pattern))
                .map(status -> java.nio.file.Path.of(status.getPath().toUri().getPath()))
                .toList();
    }

    /** The standard output or error of an application's first master. */
    String driverLog(String name, String stream) throws IOException {
        return Files.readString(logFolders(name).stream()
                .filter(folder -> folder.toString().endsWith("_01_000001"))
                .findFirst()
                .orElseThrow()
                .resolve(stream));
    }

    void kill(RMApp application) throws Exception {
        cluster.resourceManager()
                .getClientRMService()
                .forceKillApplication(KillApplicationRequest.newInstance(application.getApplicationId()));
    }

    /** Returns once all nodes have joined the new one. */
    void restartResourceManager() throws Exception {
        cluster.restartResourceManager();
        awaitNodes();
    }

    /** The scheduler's view of the current attempt: its containers, requests and blacklist. */
    SchedulerApplicationAttempt scheduled(RMApp application) {
        return scheduler()
                .getApplicationAttempt(application.getCurrentAppAttempt().getAppAttemptId());
    }

    /** Only a descendant of this JVM is found. */
    ProcessHandle masterProcess(RMApp application) {
        String logFolder =
                "/" + application.getCurrentAppAttempt().getMasterContainer().getId();
        return ProcessHandle.current()
                .descendants()
                .filter(process -> process.info().command().orElse("").endsWith("/java")
                        && process.info().commandLine().orElse("").contains(logFolder))
                .findAny()
                .orElseThrow();
    }

    void preempt(ContainerId container) {
        scheduler().killContainer(scheduler().getRMContainer(container));
    }

    /** The ResourceManager gives up on the node for that reason. Returns once the node has joined again. */
    void loseNode(String host, RMNodeEventType reason) throws Exception {
        RMContext context = cluster.resourceManager().getRMContext();
        var lost = context.getRMNodes().values().stream()
                .filter(node -> node.getHostName().equals(host))
                .findAny()
                .orElseThrow();
        context.getDispatcher().getEventHandler().handle(new RMNodeEvent(lost.getNodeID(), reason));
        Await.until("the node has joined again", () -> {
            var joined = scheduler().getSchedulerNode(lost.getNodeID());
            return lost.getState().isUnusable()
                    && joined != null
                    && !joined.getRMNode().getState().isUnusable();
        });
    }

    /** Keeps the host for requests that name {@link #LABEL}, until the result is closed. */
    AutoCloseable label(String host) throws IOException {
        NodeId everyPort = NodeId.newInstance(host, 0);
        labels().replaceLabelsOnNode(Map.of(everyPort, Set.of(LABEL)));
        return () -> {
            labels().replaceLabelsOnNode(Map.of(everyPort, Set.of()));
            // The scheduler lists a node as unlabelled only when it joins.
            loseNode(host, RMNodeEventType.EXPIRE);
        };
    }

    private void awaitNodes() throws Exception {
        Await.until("all nodes have joined", () -> scheduler().getNumClusterNodes() == hosts().size());
    }

    private CapacityScheduler scheduler() {
        return (CapacityScheduler) cluster.resourceManager().getResourceScheduler();
    }

    private RMNodeLabelsManager labels() {
        return cluster.resourceManager().getRMContext().getNodeLabelManager();
    }

    /** What lies in the user's staging folder, other than engines. */
    List<String> stagedApplications() throws IOException {
        Path root = new Path(".quickmatch");
        return !hdfs().exists(root)
                ? List.of()
                : Arrays.stream(hdfs().listStatus(root))
                        .map(status -> status.getPath().getName())
                        .filter(name -> !name.startsWith("engine-"))
                        .toList();
    }

    boolean isStaged(String name) throws IOException {
        return stagedApplications()
                .contains(application(name).getApplicationId().toString());
    }

    String write(List<String> lines) throws IOException {
        String path = unique("input");
        try (OutputStream out = hdfs().create(new Path(path), true, 4096, (short) 1, BLOCK_BYTES)) {
            out.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
        }
        return path;
    }

    /** Writes a text file whose n-th block has its only replica on the n-th of these hosts. */
    String writeBlocksOn(List<String> hosts) throws IOException {
        byte[] block = ("x".repeat(63) + "\n").repeat(BLOCK_BYTES / 64).getBytes(UTF_8);
        String path = unique("blocks");
        List<Path> parts = new ArrayList<>();
        for (String host : hosts) {
            Path part = hdfs().makeQualified(new Path(parts.isEmpty() ? path : path + "." + parts.size()));
            InetSocketAddress[] node = {dataNodeOn(host)};
            try (OutputStream out = cluster.fileSystem()
                    .create(part, FsPermission.getFileDefault(), true, 4096, (short) 1, BLOCK_BYTES, null, node)) {
                out.write(block);
            }
            parts.add(part);
        }
        hdfs().concat(parts.get(0), parts.subList(1, parts.size()).toArray(Path[]::new));
        List<String> actual = new ArrayList<>();
        for (var location : hdfs().getFileBlockLocations(parts.get(0), 0, Long.MAX_VALUE)) {
            actual.addAll(List.of(location.getHosts()));
        }
        assertThat(actual).as("where HDFS put the blocks").isEqualTo(hosts);
        return path;
    }

    /** The lines of a folder that a job has saved and committed. */
    List<String> read(String folder) throws IOException {
        assertThat(hdfs().exists(new Path(folder, "_SUCCESS")))
                .as("%s is committed", folder)
                .isTrue();
        List<String> lines = new ArrayList<>();
        for (FileStatus part : hdfs().globStatus(new Path(folder, "part-*"))) {
            try (InputStream in = hdfs().open(part.getPath())) {
                new String(in.readAllBytes(), UTF_8).lines().forEach(lines::add);
            }
        }
        return lines;
    }

    private InetSocketAddress dataNodeOn(String host) {
        return cluster.hdfs().getDataNodes().get(hosts().indexOf(host)).getXferAddress();
    }

    /** Kills the containers. The daemons would take 17 seconds to stop, so they are left to end with this JVM. */
    @Override
    public void close() {
        ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
    }
}
