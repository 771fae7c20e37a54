package dev.quickmatch.minicluster;

import static java.util.Map.entry;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;

/**
 * Three nodes, each a DataNode and a NodeManager under a loopback address of its own, so that locality means something.
 * The daemons share this JVM and take over its logging; containers are processes. Start one in a JVM at most: it
 * ends with that JVM, and its containers are the caller's to kill.
 */
public final class MiniCluster {
    private static final List<String> ADDRESSES = List.of("127.0.0.11", "127.0.0.12", "127.0.0.13");

    /** For daemons and clients alike. */
    private static final Map<String, String> SHARED_DEFAULTS = Map.ofEntries(
            entry(DFSConfigKeys.DFS_REPLICATION_KEY, "1"),
            // A file is closed when its last block has been reported, which here takes far less than the usual pause.
            entry("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "20"),
            entry("dfs.client.block.write.locateFollowingBlock.retries", "12"),
            // Containers that outlive a killed cluster end by themselves.
            entry(YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS, "10000"),
            entry(YarnConfiguration.RESOURCEMANAGER_CONNECT_RETRY_INTERVAL_MS, "1000"));

    private static final Map<String, String> DAEMON_DEFAULTS = Map.ofEntries(
            entry(YarnConfiguration.YARN_MINICLUSTER_NM_PMEM_MB, "8192"),
            entry(YarnConfiguration.RM_SCHEDULER_MINIMUM_ALLOCATION_MB, "128"),
            entry("yarn.scheduler.capacity.maximum-am-resource-percent", "0.5"),
            // YARN would otherwise launch nothing on a disk that is over 90% full.
            entry(YarnConfiguration.NM_MAX_PER_DISK_UTILIZATION_PERCENTAGE, "100"),
            entry(DFSConfigKeys.DFS_NAMENODE_MIN_BLOCK_SIZE_KEY, "512"),
            // Load would otherwise steer blocks away from the hosts that a writer asks for.
            entry(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, "false"));

    private final Path folder;
    private final List<String> hosts;
    private final MiniDFSCluster hdfs;
    private final MiniYARNCluster yarn;

    private MiniCluster(Path folder, List<String> hosts, MiniDFSCluster hdfs, MiniYARNCluster yarn) {
        this.folder = folder;
        this.hosts = hosts;
        this.hdfs = hdfs;
        this.yarn = yarn;
    }

    /**
     * Returns once all nodes have joined.
     *
     * @param folder gets all of the cluster's files, and is left for the caller to remove
     * @param settings keys of Hadoop, for daemons and clients
     */
    public static MiniCluster start(Path folder, Map<String, String> settings) throws IOException {
        Files.createDirectories(folder);
        logTo(folder.resolve("daemons.log"));
        List<String> hosts = hostNames();
        Map<String, String> shared = new TreeMap<>(SHARED_DEFAULTS);
        shared.putAll(settings);
        Map<String, String> daemons = new TreeMap<>(DAEMON_DEFAULTS);
        daemons.put("hadoop.tmp.dir", folder.resolve("tmp").toString());
        daemons.putAll(shared);

        MiniDFSCluster hdfs = startHdfs(folder, hosts, daemons);
        try {
            daemons.put(
                    CommonConfigurationKeysPublic.FS_DEFAULT_NAME_KEY,
                    hdfs.getURI().toString());
            MiniCluster cluster = new MiniCluster(folder, hosts, hdfs, startYarn(folder, hosts, daemons));
            cluster.writeClientConfiguration(shared);
            return cluster;
        } catch (IOException | RuntimeException e) {
            hdfs.shutdown();
            throw e;
        }
    }

    /** The value for {@code HADOOP_CONF_DIR}. */
    public Path confDir() {
        return folder.resolve("conf");
    }

    /** As both HDFS and YARN name them. */
    public List<String> hosts() {
        return hosts;
    }

    public MiniDFSCluster hdfs() {
        return hdfs;
    }

    public DistributedFileSystem fileSystem() throws IOException {
        return hdfs.getFileSystem();
    }

    public ResourceManager resourceManager() {
        return yarn.getResourceManager();
    }

    /** Applications and nodes carry on only if {@code yarn.resourcemanager.recovery.enabled} was set. */
    public void restartResourceManager() throws InterruptedException {
        yarn.restartResourceManager(0);
    }

    static void logTo(Path file) throws IOException {
        java.util.logging.LogManager.getLogManager().reset();
        ConfigurationBuilder<BuiltConfiguration> log = ConfigurationBuilderFactory.newConfigurationBuilder();
        log.add(log.newAppender("file", "File")
                .addAttribute("fileName", file.toString())
                .addAttribute("append", false)
                .add(log.newLayout("PatternLayout").addAttribute("pattern", "%d %p %c{1}: %m%n")));
        log.add(log.newRootLogger(Level.INFO).add(log.newAppenderRef("file")));
        Configurator.reconfigure(log.build(false));
    }

    /** A NodeManager goes by the canonical name of its address, so its DataNode must too. */
    private static List<String> hostNames() throws IOException {
        List<String> names = new ArrayList<>();
        for (String address : ADDRESSES) {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(address))) {
                names.add(socket.getInetAddress().getCanonicalHostName());
            } catch (IOException e) {
                throw new IOException(
                        "This machine lacks the loopback addresses " + String.join(", ", ADDRESSES)
                                + ". On macOS, add each with: sudo ifconfig lo0 alias " + address,
                        e);
            }
        }
        return List.copyOf(names);
    }

    private static MiniDFSCluster startHdfs(Path folder, List<String> hosts, Map<String, String> settings)
            throws IOException {
        Configuration configuration = new HdfsConfiguration();
        settings.forEach(configuration::set);
        MiniDFSCluster hdfs = new MiniDFSCluster.Builder(
                        configuration, folder.resolve("hdfs").toFile())
                .numDataNodes(hosts.size())
                .hosts(hosts.toArray(String[]::new))
                .build();
        // The builder maps the hosts to localhost for the whole JVM. NodeManagers would then bind there.
        hosts.forEach(host -> NetUtils.addStaticResolution(host, host));
        hdfs.getFileSystem().mkdirs(hdfs.getFileSystem().getHomeDirectory());
        return hdfs;
    }

    private static MiniYARNCluster startYarn(Path folder, List<String> hosts, Map<String, String> settings)
            throws IOException {
        Configuration configuration = new YarnConfiguration();
        settings.forEach(configuration::set);
        choosePorts(configuration);
        // Nodes otherwise call the first ResourceManager directly, and so would never find the next.
        configuration.setBoolean(
                YarnConfiguration.YARN_MINICLUSTER_USE_RPC,
                configuration.getBoolean(YarnConfiguration.RECOVERY_ENABLED, false));
        // The only way to tell MiniYARNCluster where its files go.
        System.setProperty("test.build.data", folder.toString());
        MiniYARNCluster yarn = new MiniYARNCluster("yarn", hosts.size(), 1, 1);
        yarn.init(configuration);
        for (int i = 0; i < hosts.size(); i++) {
            for (String key : List.of(YarnConfiguration.NM_ADDRESS, YarnConfiguration.NM_WEBAPP_ADDRESS)) {
                yarn.getNodeManager(i).getConfig().set(key, hosts.get(i) + ":0");
            }
        }
        yarn.start();
        return yarn;
    }

    /** The ResourceManager notes the free ports that it takes, and takes them again when it restarts. */
    private static void choosePorts(Configuration configuration) throws IOException {
        configuration.setBoolean(YarnConfiguration.YARN_MINICLUSTER_FIXED_PORTS, true);
        for (String key : List.of(
                YarnConfiguration.RM_ADDRESS,
                YarnConfiguration.RM_ADMIN_ADDRESS,
                YarnConfiguration.RM_SCHEDULER_ADDRESS)) {
            configuration.set(key, "localhost:0");
        }
        // These two are read before they are bound: one for tracking URLs, the other by the nodes.
        try (ServerSocket web = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket tracker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            configuration.set(YarnConfiguration.RM_WEBAPP_ADDRESS, "localhost:" + web.getLocalPort());
            configuration.set(YarnConfiguration.RM_RESOURCE_TRACKER_ADDRESS, "localhost:" + tracker.getLocalPort());
        }
    }

    /** Not the daemons' whole configuration, which names classes that only Hadoop's tests have. */
    private void writeClientConfiguration(Map<String, String> shared) throws IOException {
        Map<String, String> all = new TreeMap<>(shared);
        for (String key : List.of(
                CommonConfigurationKeysPublic.FS_DEFAULT_NAME_KEY,
                YarnConfiguration.RM_ADDRESS,
                YarnConfiguration.RM_SCHEDULER_ADDRESS,
                YarnConfiguration.RM_WEBAPP_ADDRESS)) {
            all.put(key, Objects.requireNonNull(yarn.getConfig().get(key)));
        }
        Files.createDirectories(confDir());
        for (String site : List.of("core", "hdfs", "yarn")) {
            Configuration file = new Configuration(false);
            all.forEach((key, value) -> {
                if (siteOf(key).equals(site)) {
                    file.set(key, value);
                }
            });
            try (OutputStream out = Files.newOutputStream(confDir().resolve(site + "-site.xml"))) {
                file.writeXml(out);
            }
        }
    }

    private static String siteOf(String key) {
        if (key.startsWith("dfs.")) {
            return "hdfs";
        }
        return key.startsWith("yarn.") ? "yarn" : "core";
    }
}
