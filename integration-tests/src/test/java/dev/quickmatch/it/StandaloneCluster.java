package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/** A master and its workers, which their scripts run in the foreground, so that they end with the test. */
final class StandaloneCluster implements AutoCloseable {
    /** In a JVM that runs tests against its starter's cluster: the master's URL, its folder, and that starter's process. */
    private static final String URL = "standalone.url";

    private static final String FOLDER = "standalone.folder";
    private static final String STARTER = "standalone.starter";

    /** Makes the command that runs a program on a host: {@code master}, {@code client}, or a worker's name. */
    interface Hosts {
        Command command(String host, Path program);
    }

    final Path folder;
    final Map<String, Command.Running> daemons = new LinkedHashMap<>();
    String url;
    String page;

    private final Hosts hosts;
    private final String masterHost;

    private StandaloneCluster(Path folder, Hosts hosts, String masterHost) {
        this.folder = folder;
        this.hosts = hosts;
        this.masterHost = masterHost;
    }

    /** On loopback, with the workers {@code one} and {@code two}. */
    static StandaloneCluster start(Path folder, int coresPerWorker) throws Exception {
        return start(folder, coresPerWorker, (host, program) -> Command.of(program), "127.0.0.1");
    }

    static StandaloneCluster start(Path folder, int coresPerWorker, Hosts hosts, String masterHost) throws Exception {
        if (System.getProperty(URL) != null) {
            StandaloneCluster given = new StandaloneCluster(Path.of(System.getProperty(FOLDER)), hosts, masterHost);
            given.url = System.getProperty(URL);
            return given;
        }
        StandaloneCluster cluster = new StandaloneCluster(folder, hosts, masterHost);
        Files.write(
                folder.resolve("spark-defaults.conf"),
                List.of(
                        "spark.driver.memory 256m",
                        "spark.executor.memory 256m",
                        "spark.driver.extraJavaOptions " + TestCluster.QUICK_START,
                        "spark.executor.extraJavaOptions " + TestCluster.QUICK_START,
                        "spark.local.dir " + folder.resolve("local")));
        try {
            cluster.startMaster();
            cluster.startWorker("one", coresPerWorker);
            cluster.startWorker("two", coresPerWorker);
        } catch (Exception | AssertionError e) {
            cluster.close();
            throw e;
        }
        return cluster;
    }

    /** The process among whose descendants the executors are. */
    static ProcessHandle starter() {
        return ProcessHandle.of(Long.getLong(STARTER, ProcessHandle.current().pid()))
                .orElseThrow();
    }

    /** The options with which another JVM's tests use this cluster. */
    List<String> asJavaOptions() {
        return List.of(
                "-D" + URL + "=" + url,
                "-D" + FOLDER + "=" + folder,
                "-D" + STARTER + "=" + ProcessHandle.current().pid());
    }

    /** A later one takes the first one's port. */
    void startMaster() throws Exception {
        String said = startDaemon(
                "master",
                "start-master.sh",
                "--host",
                masterHost,
                "--webui-port=0",
                "--port",
                url == null ? "0" : url.replaceAll(".*:", ""));
        url = said.replaceAll("(?s).*?(spark://\\S+).*", "$1");
        page = said.replaceAll("(?s).*?(http://\\S+).*", "$1");
    }

    void startWorker(String name, int cores, Object... options) throws Exception {
        Stream<Object> always = Stream.of(url, "--cores", cores, "-m", "2g", "--work-dir", folder.resolve(name));
        assertThat(startDaemon(
                        name,
                        "start-worker.sh",
                        Stream.concat(always, Stream.of(options)).toArray()))
                .doesNotContain("does not answer");
    }

    private String startDaemon(String name, String script, Object... arguments) throws Exception {
        Command.Running daemon = asDaemon(
                        hosts.command(name, Checkout.ROOT.resolve("sbin").resolve(script)), folder)
                .env("SPARK_NO_DAEMONIZE", "")
                .with(arguments)
                .start();
        Optional.ofNullable(daemons.put(name, daemon)).ifPresent(Command.Running::close);
        Await.until(name + " is up", () -> {
            assertThat(daemon.process().isAlive()).as("%s", daemon.stderr()).isTrue();
            return daemon.stdout().matches("(?s).*Its (secret|work folder) is .*\n");
        });
        return daemon.stdout();
    }

    static Command asDaemon(Command script, Path folder) {
        return script.env("SPARK_CONF_DIR", folder)
                .env("HOME", folder)
                .env("SPARK_DAEMON_MEMORY", "128m")
                .env("SPARK_DAEMON_JAVA_OPTS", TestCluster.QUICK_START);
    }

    /** A script of {@code bin/}, with this master and small heaps. */
    Command client(String script, Object... arguments) {
        return hosts.command("client", Checkout.ROOT.resolve("bin").resolve(script))
                .env("SPARK_CONF_DIR", folder)
                .with("--master", url)
                .with(arguments);
    }

    /** Arguments follow through {@code with}. */
    Command submit(String job, Object... options) {
        return client("spark-submit", options).with("--class", "jobs." + job, Checkout.JOBS_JAR);
    }

    /** For a driver in this JVM, whose executors get its class path. */
    SparkConf conf(int executors, int cores, int memoryMib) {
        return new SparkConf()
                .setMaster(url)
                .set(
                        "quickmatch.standalone.secretFile",
                        folder.resolve("standalone.secret").toString())
                .set("quickmatch.executor.placementWait", "0")
                .set("spark.cores.max", Integer.toString(executors * cores))
                .set("spark.executor.cores", Integer.toString(cores))
                .set("spark.executor.memory", memoryMib + "m")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"));
    }

    /** What the master's server answers under a path. */
    String get(String path) throws IOException {
        try (InputStream in = URI.create(page + path).toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    JsonNode state() throws IOException {
        return new ObjectMapper().readTree(get("api/v1/cluster"));
    }

    @Override
    public void close() {
        daemons.values().forEach(Command.Running::close);
    }
}
