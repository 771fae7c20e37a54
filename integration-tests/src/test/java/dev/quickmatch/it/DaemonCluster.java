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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;

/**
 * HDFS and YARN of any version as separate processes, with stock settings, on the hosts of a {@link VirtualNetwork}. Jobs are
 * submitted on a host that runs no daemon. Daemons before 3.5 run on Java 8. Their logs stay in {@code target/daemons}.
 */
final class DaemonCluster implements AutoCloseable {
    private static final List<String> HOSTS = List.of("master1", "master2", "node1", "node2", "node3", "client");

    static final Path JAVA_17 = Path.of(System.getProperty("java.home"));

    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";
    private static final String NAME_NODE = "org.apache.hadoop.hdfs.server.namenode.NameNode";
    private static final String RM_ADMIN = "org.apache.hadoop.yarn.client.cli.RMAdminCLI";

    final VirtualNetwork network;
    final Path folder;
    final Path home;
    final Path conf;

    /** The site's own classes, which the daemons load. Jobs do only if the site's class path names this folder. */
    final Path siteClasses;

    private final Path java;
    private final Map<String, String> settings = new TreeMap<>();
    private final Map<String, Object> variables = new TreeMap<>();
    private List<String> masters = List.of("master1");

    /** The hosts are up, but no daemon runs until {@link #start}. */
    DaemonCluster(String version, String name) throws Exception {
        home = Installed.hadoop(version, "common");
        java = version.startsWith("3.5") ? JAVA_17 : Installed.java8();
        folder = Installed.ROOT.resolve(name + "-" + version);
        FileUtil.fullyDelete(folder.toFile(), true);
        conf = Files.createDirectories(folder.resolve("conf"));
        siteClasses = Files.createDirectories(folder.resolve("classes"));
        // The daemons insist on their pages, which Maven's jars lack.
        for (String pages : List.of("hdfs", "datanode", "static")) {
            Files.createDirectories(siteClasses.resolve("webapps").resolve(pages));
        }
        set("fs.defaultFS", "hdfs://master1");
        set("hadoop.tmp.dir", folder + "/${env.VIRTUAL_HOST:-containers}");
        set("dfs.replication", 2);
        set("yarn.resourcemanager.hostname", "master1");
        set("yarn.log-aggregation-enable", true);
        // On one machine, load would steer nearly all blocks away from some node.
        set("dfs.namenode.redundancy.considerLoad", false);
        set("yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage", 100);
        // What the distribution's capacity-scheduler.xml says.
        set("yarn.scheduler.capacity.root.queues", "default");
        set("yarn.scheduler.capacity.root.default.capacity", 100);
        network = new VirtualNetwork(folder, HOSTS);
    }

    DaemonCluster set(String key, Object value) {
        settings.put(key, value.toString());
        return this;
    }

    /** For every process that is started from now on. */
    void export(String name, Object value) {
        variables.put(name, value);
    }

    /** HDFS and YARN each get a standby on the second master. */
    DaemonCluster withStandbys() {
        masters = List.of("master1", "master2");
        for (String master : masters) {
            set("dfs.namenode.rpc-address.pair." + master, master + ":8020");
            set("yarn.resourcemanager.hostname." + master, master);
        }
        return set("fs.defaultFS", "hdfs://pair")
                .set("dfs.nameservices", "pair")
                .set("dfs.ha.namenodes.pair", "master1,master2")
                .set("dfs.namenode.shared.edits.dir", folder.resolve("edits").toUri())
                .set(
                        "dfs.client.failover.proxy.provider.pair",
                        "org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider")
                .set("yarn.resourcemanager.ha.enabled", true)
                .set("yarn.resourcemanager.ha.automatic-failover.enabled", false)
                .set("yarn.resourcemanager.ha.rm-ids", "master1,master2")
                .set("yarn.resourcemanager.cluster-id", "pair")
                .set("yarn.resourcemanager.recovery.enabled", true)
                .set(
                        "yarn.resourcemanager.fs.state-store.uri",
                        folder.resolve("yarn-state").toUri());
    }

    private void writeConfiguration() throws IOException {
        Configuration site = new Configuration(false);
        settings.forEach(site::set);
        for (String file : List.of(
                "core-site.xml",
                "hdfs-site.xml",
                "yarn-site.xml",
                "kms-site.xml",
                "kms-acls.xml",
                "capacity-scheduler.xml")) {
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

    /** Runs the masters' daemons, and those of the first {@code nodeCount} nodes. */
    void start(int nodeCount) throws Exception {
        writeConfiguration();
        succeed(hadoop("master1", NAME_NODE, "-format"));
        if (masters.size() > 1) {
            succeed(Command.of(Path.of("cp"), "-r", folder.resolve("master1"), folder.resolve("master2")));
        }
        for (String master : masters) {
            daemon(master, NAME_NODE);
            daemon(master, "org.apache.hadoop.yarn.server.resourcemanager.ResourceManager");
        }
        if (masters.size() > 1) {
            activate("master1");
        }
        // A NodeManager that finds no ResourceManager sleeps for half a minute.
        awaitLog("master1", "ResourceManager", "IPC Server listener on 8031: starting");
        List<String> nodes = HOSTS.stream()
                .filter(host -> host.startsWith("node"))
                .limit(nodeCount)
                .toList();
        for (String node : nodes) {
            daemon(node, "org.apache.hadoop.hdfs.server.datanode.DataNode");
            daemon(node, "org.apache.hadoop.yarn.server.nodemanager.NodeManager");
        }
        for (String node : nodes) {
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

    void daemon(String host, String mainClass) {
        background(
                host,
                mainClass.substring(mainClass.lastIndexOf('.') + 1),
                javaCommand(host, mainClass).toArray());
    }

    /** Leaves a program running until its host ends, in a process group that has no process of another host. */
    void background(String host, String daemon, Object... command) {
        succeed(on(
                        host,
                        Path.of("bash"),
                        "-c",
                        "setsid \"$@\" >\"$0\" 2>&1 &",
                        folder.resolve(host + "-" + daemon + ".log"))
                .with(command));
    }

    void awaitLog(String host, String daemon, String text) throws Exception {
        Path log = folder.resolve(host + "-" + daemon + ".log");
        Await.until(
                log + " says " + text,
                () -> Files.exists(log)
                        && Files.readString(log, StandardCharsets.ISO_8859_1).contains(text));
    }

    /** One of Hadoop's own tools. */
    Command hadoop(String host, String mainClass, Object... arguments) {
        return on(host, Path.of("env"), javaCommand(host, mainClass).toArray()).with(arguments);
    }

    private List<String> javaCommand(String host, String mainClass) {
        return List.of(
                java + "/bin/java",
                "-Xmx192m",
                "-XX:+UseSerialGC",
                QUICK_START,
                "-XX:+IgnoreUnrecognizedVMOptions",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-Dyarn.log.dir=" + folder.resolve(host + "-logs"),
                "-Djava.security.krb5.conf=" + folder.resolve("krb5.conf"),
                "-Dlog4j.configuration=log4j.properties",
                "-Dkms.config.dir=" + conf,
                "-Dkms.log.dir=" + folder,
                "-cp",
                Stream.of("common", "kms", "tools")
                        .map(part -> home + "/share/hadoop/" + part + "/lib/*")
                        .collect(Collectors.joining(":", conf + ":" + siteClasses + ":", "")),
                mainClass);
    }

    /** A program on a host, with the variables that Hadoop's scripts would set. */
    Command on(String host, Path program, Object... arguments) {
        Command command = network.host(host)
                .command(program, arguments)
                .env("VIRTUAL_HOST", host)
                .env("JAVA_HOME", java)
                .env("HADOOP_HOME", home)
                .env("HADOOP_COMMON_HOME", home)
                .env("HADOOP_CONF_DIR", conf);
        variables.forEach(command::env);
        return command;
    }

    /** Returns what {@code hdfs dfs} prints. */
    String hdfs(Object... arguments) {
        return succeed(hadoop("client", "org.apache.hadoop.fs.FsShell", arguments))
                .stdout();
    }

    /** As the manual says for nodes whose own Java is old. The job's arguments follow through {@code with}. */
    Command submit(String master, String job, Object... options) {
        return submitOn("client", master, job, options);
    }

    Command submitOn(String host, String master, String job, Object... options) {
        return on(host, Checkout.ROOT.resolve("bin/spark-submit"), "--master", master, "--class", "jobs." + job)
                .env("JAVA_HOME", JAVA_17)
                .with(
                        "--conf",
                        "spark.yarn.appMasterEnv.JAVA_HOME=" + JAVA_17,
                        "--conf",
                        "spark.executorEnv.JAVA_HOME=" + JAVA_17)
                .with("--conf", "spark.driver.extraJavaOptions=" + QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + QUICK_START)
                .with(options)
                .with(Checkout.JOBS_JAR)
                .within(Duration.ofMinutes(5));
    }

    /** Runs a job like {@code CountWords} on a copy of the {@link Licence}, and checks its output. */
    Command.Result countWords(Command job, String input, String output) throws IOException {
        Command.Result result = succeed(job.with(input, output));
        assertThat(hdfs("-cat", output + "/part-*").lines()).containsExactlyInAnyOrderElementsOf(Licence.wordCounts());
        return result;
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
