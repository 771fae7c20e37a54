package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path conf;

    private Cluster find(Map<String, String> settings) throws IOException {
        return Cluster.find(new Settings(settings), Map.of("YARN_CONF_DIR", conf.toString()));
    }

    /** Holds a port on which nothing listens. */
    private static Socket deadPort() throws IOException {
        Socket socket = new Socket();
        socket.bind(new InetSocketAddress(LOOPBACK, 0));
        return socket;
    }

    private static String address(int port) {
        return LOOPBACK.getHostAddress() + ":" + port;
    }

    @Test
    void withoutEitherVariableTheMessageNamesBoth() {
        assertThatThrownBy(() -> Cluster.find(new Settings(Map.of()), Map.of()))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("HADOOP_CONF_DIR or YARN_CONF_DIR");
    }

    @Test
    void aVariableThatNamesNoFolderIsRefused() {
        String missing = conf.resolve("missing").toString();

        assertThatThrownBy(() -> Cluster.find(new Settings(Map.of()), Map.of("HADOOP_CONF_DIR", missing)))
                .hasMessage("HADOOP_CONF_DIR is " + missing + ", which is not a folder.");
    }

    @Test
    void anUnreachableResourceManagerIsNamed() throws IOException {
        try (Socket dead = deadPort()) {
            String address = address(dead.getLocalPort());

            assertThatThrownBy(() -> find(Map.of("spark.hadoop.yarn.resourcemanager.address", address)))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContaining("Cannot reach YARN's ResourceManager at " + address);
        }
    }

    @Test
    void oneOfTwoResourceManagersIsEnough() throws IOException {
        try (Socket dead = deadPort();
                ServerSocket live = new ServerSocket(0, 1, LOOPBACK)) {
            Cluster cluster = find(Map.of(
                    "spark.hadoop.yarn.resourcemanager.ha.enabled",
                    "true",
                    "spark.hadoop.yarn.resourcemanager.ha.rm-ids",
                    "a,b",
                    "spark.hadoop.yarn.resourcemanager.address.a",
                    address(dead.getLocalPort()),
                    "spark.hadoop.yarn.resourcemanager.address.b",
                    address(live.getLocalPort())));

            assertThat(cluster.localAddress()).isEqualTo(LOOPBACK.getHostAddress());
        }
    }
}
