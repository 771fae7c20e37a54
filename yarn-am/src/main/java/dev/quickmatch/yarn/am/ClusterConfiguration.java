package dev.quickmatch.yarn.am;

import static org.apache.hadoop.fs.CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_TIMEOUT_DEFAULT;
import static org.apache.hadoop.fs.CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_TIMEOUT_KEY;

import dev.quickmatch.config.Settings;
import dev.quickmatch.io.HadoopSettings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.util.RackResolver;

/** Hadoop's configuration, as our own clients of YARN and HDFS need it. Jobs never see these changes. */
public final class ClusterConfiguration {
    private static final int SUBMISSION_POLL_MILLIS = 20;
    private static final int CONNECT_TIMEOUT_MILLIS = 4000;

    private ClusterConfiguration() {}

    public static Configuration load(Settings settings) {
        Configuration configuration = new YarnConfiguration(HadoopSettings.load(settings));
        // We publish nothing there, and do not ship the web client that it would load.
        configuration.setBoolean(YarnConfiguration.TIMELINE_SERVICE_ENABLED, false);
        configuration.setInt(
                YarnConfiguration.YARN_CLIENT_APPLICATION_CLIENT_PROTOCOL_POLL_INTERVAL_MS, SUBMISSION_POLL_MILLIS);
        // Staging is removed from a shutdown hook, which runs beside the one in which Hadoop closes file systems.
        configuration.setBoolean("fs.automatic.close", false);
        // By default, one silent host of a pair would take longer to get past than the submitter waits.
        configuration.setIfUnset(YarnConfiguration.CLIENT_FAILOVER_SLEEPTIME_BASE_MS, "1000");
        configuration.setIfUnset(YarnConfiguration.CLIENT_FAILOVER_SLEEPTIME_MAX_MS, "2000");
        if (configuration.getInt(IPC_CLIENT_CONNECT_TIMEOUT_KEY, 0) == IPC_CLIENT_CONNECT_TIMEOUT_DEFAULT) {
            configuration.setInt(IPC_CLIENT_CONNECT_TIMEOUT_KEY, CONNECT_TIMEOUT_MILLIS);
        }
        return configuration;
    }

    /** Empty on a cluster without a topology. May run the cluster's topology script, with many hosts at once. */
    public static Map<String, String> racksOf(Configuration configuration, Collection<String> hosts) {
        List<String> names = List.copyOf(hosts);
        List<Node> nodes = RackResolver.resolve(configuration, names);
        Map<String, String> racks = new HashMap<>();
        for (int i = 0; i < names.size(); i++) {
            racks.put(names.get(i), nodes.get(i).getNetworkLocation());
        }
        racks.values().removeIf(NetworkTopology.DEFAULT_RACK::equals);
        return racks;
    }
}
