package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;

/**
 * HDFS and YARN of any version as separate processes, with stock settings, on the hosts of a {@link VirtualNetwork}. Jobs are
 * submitted on a host that runs no daemon. Daemons before 3.5 run on the Java 8 of the system property {@link #JAVA_8}.
 * Their logs stay in {@code target/daemons}.
 */
final class DaemonCluster implements AutoCloseable {
    static final String JAVA_8 = "daemons.java8";
    private static final List<String> NODES = List.of("node1", "node2", "node3");
    static final String JAVA_17 = System.getProperty("java.home");

    private static final Path ROOT = Checkout.ROOT.resolve("integration-tests/target/daemons");
    private static final String NAME_NODE = "org.apache.hadoop.hdfs.server.namenode.NameNode";
    private static final String RM_ADMIN = "org.apache.hadoop.yarn.client.cli.RMAdminCLI";

    final VirtualNetwork network;
    final Path folder;
    private final Path home;
    private final Path java;
    private final Path conf;

    /** With two {@code masters}, HDFS and YARN each have an active one on the first, and a standby on the second. */
    DaemonCluster(String version, String name, int masters, Map<String, String> siteSettings) throws Exception {
        home = install(version);
        java = Path.of(version.startsWith("3.5") ? JAVA_17 : System.getProperty(JAVA_8));
        folder = ROOT.resolve(name + "-" + version);
        FileUtil.fullyDelete(folder.toFile(), true);
        conf = Files.createDirectories(folder.resolve("conf"));
        writeConfiguration(masters, siteSettings);
        network = new VirtualNetwork(folder, List.of("master1", "master2", "node1", "node2", "node3", "client"));
        try {
            start(masters);
        } catch (Exception | AssertionError e) {
            close();
            throw e;
        }
    }

    /** Lays the jars out where YARN's default class path looks for them. */
    private static Path install(String version) throws IOException {
        Path home = ROOT.resolve("hadoop-" + version);
        succeed(Command.of(
                        Path.of("mvn"),
                        "-B",
                        "-q",
                        "-f",
                        "integration-tests/daemons/pom.xml",
                        "-Dhadoop.version=" + version)
                .with(
                        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies",
                        "-DincludeScope=runtime")
                .with("-DoutputDirectory=" + home.resolve("share/hadoop/common/lib"))
                .within(Duration.ofMinutes(10)));
        // The daemons insist on their pages, which Maven's jars lack.
        for (String pages : List.of("hdfs", "datanode", "static")) {
            Files.createDirectories(home.resolve("webapps").resolve(pages));
        }
        return home;
    }

    private void writeConfiguration(int masters, Map<String, String> siteSettings) throws IOException {
        Map<String, String> all = new TreeMap<>(Map.of(
                "fs.defaultFS",
                "hdfs://master1",
                "hadoop.tmp.dir",
                folder + "/${host.name}",
                "dfs.replication",
                "2",
                "yarn.resourcemanager.hostname",
                "master1",
                "yarn.log-aggregation-enable",
                "true",
                // On one machine, load would steer nearly all blocks away from some node.
                "dfs.namenode.redundancy.considerLoad",
                "false",
                "yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage",
                "100",
                // What the distribution's capacity-scheduler.xml says.
                "yarn.scheduler.capacity.root.queues",
                "default",
                "yarn.scheduler.capacity.root.default.capacity",
                "100"));
        if (masters == 2) {
            all.putAll(Map.of(
                    "fs.defaultFS", "hdfs://pair",
                    "dfs.nameservices", "pair",
                    "dfs.ha.namenodes.pair", "master1,master2",
                    "dfs.namenode.shared.edits.dir",
                            folder.resolve("edits").toUri().toString(),
                    "dfs.client.failover.proxy.provider.pair",
                            "org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider",
                    "yarn.resourcemanager.ha.enabled", "true",
                    "yarn.resourcemanager.ha.automatic-failover.enabled", "false",
                    "yarn.resourcemanager.ha.rm-ids", "master1,master2",
                    "yarn.resourcemanager.cluster-id", "pair",
                    "yarn.resourcemanager.recovery.enabled", "true"));
            all.put(
                    "yarn.resourcemanager.fs.state-store.uri",
                    folder.resolve("yarn-state").toUri().toString());
            for (String master : List.of("master1", "master2")) {
                all.put("dfs.namenode.rpc-address.pair." + master, master + ":8020");
                all.put("yarn.resourcemanager.hostname." + master, master);
            }
        }
        all.putAll(siteSettings);
        Configuration site = new Configuration(false);
        all.forEach(site::set);
        for (String file : List.of("core-site.xml", "hdfs-site.xml", "yarn-site.xml", "capacity-scheduler.xml")) {
            try (OutputStream out = Files.newOutputStream(conf.resolve(file))) {
                site.writeXml(out);
            }
        }
        Files.writeString(conf.resolve("log4j.properties"), """
                log4j.rootLogger=INFO,console
                log4j.appender.console=org.apache.log4j.ConsoleAppender
                log4j.appender.console.target=System.err
                log4j.appender.console.layout=org.apache.log4j.PatternLayout
                log4j.appender.console.layout.ConversionPattern=%d %p %c{1}: %m%n
                """);
    }

    private void start(int masters) throws Exception {
        succeed(hadoop("master1", NAME_NODE, "-format"));
        if (masters == 2) {
            succeed(Command.of(Path.of("cp"), "-r", folder.resolve("master1"), folder.resolve("master2")));
        }
        for (int master = 1; master <= masters; master++) {
            daemon("master" + master, NAME_NODE);
            daemon("master" + master, "org.apache.hadoop.yarn.server.resourcemanager.ResourceManager");
        }
        if (masters == 2) {
            activate("master1");
        }
        for (String node : NODES) {
            daemon(node, "org.apache.hadoop.hdfs.server.datanode.DataNode");
            daemon(node, "org.apache.hadoop.yarn.server.nodemanager.NodeManager");
        }
        for (String node : NODES) {
            awaitLog(node, "DataNode", "Successfully sent block report");
            awaitLog(node, "NodeManager", "Registered with ResourceManager");
        }
        hdfs("-mkdir", "-p", "/user/" + System.getProperty("user.name"));
    }

    /** Makes a master's NameNode and ResourceManager the active ones, as an operator would. */
    void activate(String master) throws Exception {
        awaitLog(master, "NameNode", "Starting services required for standby state");
        awaitLog(master, "ResourceManager", "IPC Server listener on 8033: starting");
        succeed(hadoop(
                master, "org.apache.hadoop.hdfs.tools.DFSHAAdmin", "-transitionToActive", "--forceactive", master));
        succeed(hadoop(master, RM_ADMIN, "-transitionToActive", "--forceactive", master));
    }

    /** Returns once YARN has begun to drain the node. The site must name {@code excluded} as its file of excluded nodes. */
    void decommission(String node, Path excluded) throws Exception {
        Files.writeString(excluded, node);
        succeed(hadoop("master1", RM_ADMIN, "-refreshNodes", "-g", "600", "-server"));
        awaitLog("master1", "ResourceManager", "from RUNNING to DECOMMISSIONING");
    }

    private void daemon(String host, String mainClass) {
        Path log = folder.resolve(host + "-" + mainClass.substring(mainClass.lastIndexOf('.') + 1) + ".log");
        Command.Result started = withHadoop(
                        network.host(host).command(Path.of("bash"), "-c", "\"$@\" >\"$0\" 2>&1 &", log))
                .with(javaCommand(host, mainClass).toArray())
                .run();
        assertThat(started.exitCode()).as("%s", started).isZero();
    }

    private void awaitLog(String host, String daemon, String text) throws Exception {
        Path log = folder.resolve(host + "-" + daemon + ".log");
        Await.until(
                log + " says " + text,
                () -> Files.exists(log)
                        && Files.readString(log, StandardCharsets.ISO_8859_1).contains(text));
    }

    /** One of Hadoop's own tools. */
    Command hadoop(String host, String mainClass, Object... arguments) {
        return withHadoop(network.host(host)
                        .command(Path.of("env"), javaCommand(host, mainClass).toArray()))
                .with(arguments);
    }

    private List<String> javaCommand(String host, String mainClass) {
        return List.of(
                java + "/bin/java",
                "-Xmx192m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-Dhost.name=" + host,
                "-Dyarn.log.dir=" + folder.resolve(host + "-logs"),
                "-cp",
                conf + ":" + home + ":" + home + "/share/hadoop/common/lib/*",
                mainClass);
    }

    private Command withHadoop(Command command) {
        return command.env("JAVA_HOME", java)
                .env("HADOOP_HOME", home)
                .env("HADOOP_COMMON_HOME", home)
                .env("HADOOP_CONF_DIR", conf);
    }

    /** Returns what {@code hdfs dfs} prints. */
    String hdfs(Object... arguments) {
        return succeed(hadoop("client", "org.apache.hadoop.fs.FsShell", arguments))
                .stdout();
    }

    /** As the manual says for nodes whose own Java is old. The job's arguments follow through {@code with}. */
    Command submit(String master, String job, Object... options) {
        return network.host("client")
                .command(Checkout.ROOT.resolve("bin/spark-submit"), "--master", master, "--class", "jobs." + job)
                .env("HADOOP_CONF_DIR", conf)
                .env("HADOOP_HOME", home)
                .with(
                        "--conf",
                        "spark.yarn.appMasterEnv.JAVA_HOME=" + JAVA_17,
                        "--conf",
                        "spark.executorEnv.JAVA_HOME=" + JAVA_17)
                .with(options)
                .with(Checkout.JOBS_JAR)
                .within(Duration.ofMinutes(5));
    }

    static Command.Result succeed(Command command) {
        Command.Result result = command.run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }

    @Override
    public void close() {
        network.close();
    }
}
