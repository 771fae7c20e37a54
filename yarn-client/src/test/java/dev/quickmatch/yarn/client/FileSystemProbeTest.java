package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ClusterConfiguration;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop's real clients, against a port that refuses and one that accepts and never answers. */
class FileSystemProbeTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final String TIMEOUT = "quickmatch.yarn.answerTimeout";

    private final Socket closed = new Socket();
    private final ServerSocket silent = new ServerSocket(0, 10, LOOPBACK);
    private final String closedAddress;
    private final String silentAddress;

    FileSystemProbeTest() throws IOException {
        closed.bind(new InetSocketAddress(LOOPBACK, 0));
        closedAddress = LOOPBACK.getHostAddress() + ":" + closed.getLocalPort();
        silentAddress = LOOPBACK.getHostAddress() + ":" + silent.getLocalPort();
    }

    @AfterEach
    void closePorts() throws IOException {
        closed.close();
        silent.close();
    }

    private static void assertStagingFails(Map<String, String> values, String message) {
        Settings settings = new Settings(values);
        assertThatThrownBy(() -> Staging.open(settings, ClusterConfiguration.load(settings), "ada", "rm"))
                .isInstanceOf(UsageException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void aNameNodeThatRefusesIsNamed() {
        assertStagingFails(
                Map.of("spark.hadoop.fs.defaultFS", "hdfs://" + closedAddress),
                "Cannot reach HDFS's NameNode at " + closedAddress
                        + " (connection refused). Check that it runs, and fs.defaultFS");
    }

    @Test
    void aSilentNameNodeIsNamed() {
        assertStagingFails(
                Map.of("spark.yarn.stagingDir", "hdfs://" + silentAddress + "/staging", TIMEOUT, "300ms"),
                "Cannot reach HDFS's NameNode at " + silentAddress + " (no answer within 300 ms)");
    }

    @Test
    void bothNameNodesOfAPairAreNamed() {
        assertStagingFails(
                Map.of(
                        "spark.hadoop.fs.defaultFS",
                        "hdfs://pair",
                        "spark.hadoop.dfs.nameservices",
                        "pair",
                        "spark.hadoop.dfs.ha.namenodes.pair",
                        "a,b",
                        "spark.hadoop.dfs.namenode.rpc-address.pair.a",
                        closedAddress,
                        "spark.hadoop.dfs.namenode.rpc-address.pair.b",
                        silentAddress,
                        "spark.hadoop.dfs.client.failover.proxy.provider.pair",
                        "org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider",
                        TIMEOUT,
                        "300ms"),
                "Cannot reach HDFS's NameNode at " + closedAddress + " or " + silentAddress);
    }

    @Test
    void aSilentResourceManagerIsNamed(@TempDir Path conf) throws IOException {
        Settings settings =
                new Settings(Map.of("spark.hadoop.yarn.resourcemanager.address", silentAddress, TIMEOUT, "300ms"));
        Cluster cluster = Cluster.find(settings, Map.of("HADOOP_CONF_DIR", conf.toString()));

        try (YarnClient yarn = cluster.newClient()) {
            assertThatThrownBy(() -> cluster.firstCall(settings, yarn::createApplication))
                    .isInstanceOf(UsageException.class)
                    .hasMessageStartingWith(
                            "Cannot reach YARN's ResourceManager at " + silentAddress + " (no answer within 300 ms)");
        }
    }
}
