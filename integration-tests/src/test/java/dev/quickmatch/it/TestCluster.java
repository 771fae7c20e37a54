package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.minicluster.MiniCluster;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.yarn.api.protocolrecords.KillApplicationRequest;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * The one cluster of a test run, which the scripts know only through {@code HADOOP_CONF_DIR}. A test class gets it in
 * its constructor from {@link Shared}. Daemons' and containers' logs stay in {@code target/cluster}.
 */
final class TestCluster implements AutoCloseable {
    static final int BLOCK_BYTES = 64 * 1024;

    private final MiniCluster cluster;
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
        java.nio.file.Path folder = Checkout.ROOT.resolve("integration-tests/target/cluster");
        FileUtil.fullyDelete(folder.toFile(), true);
        try {
            cluster = MiniCluster.start(folder, Map.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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

    /** Submits a class of the jobs' jar, with small heaps and one executor. Arguments follow through {@code with}. */
    Command submit(String master, String name, String job, Object... options) {
        return against(Command.script("spark-submit", "--master", master, "--name", name, "--class", "jobs." + job))
                .with("--driver-memory", "256m", "--executor-memory", "256m")
                .with("--conf", "spark.executor.instances=1")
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

    void kill(RMApp application) throws Exception {
        cluster.resourceManager()
                .getClientRMService()
                .forceKillApplication(KillApplicationRequest.newInstance(application.getApplicationId()));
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

    @Override
    public void close() {
        cluster.close();
    }
}
