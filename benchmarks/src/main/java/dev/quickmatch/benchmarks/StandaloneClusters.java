package dev.quickmatch.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** For each engine, a master and one worker of two cores on loopback. They end with this JVM at the latest. */
final class StandaloneClusters implements AutoCloseable {
    private static final List<String> SPARK_DAEMON =
            List.of("-Xmx1g", "-XX:+UseParallelGC", "-Dspark.master.rest.enabled=false");

    final String sparkUrl;
    final String quickmatchUrl;

    /** The setting by which Quickmatch's submitter finds the cluster's secret. */
    final String secret = "quickmatch.standalone.secretFile=" + Checkout.TARGET.resolve("standalone.secret");

    private final List<Process> daemons = new CopyOnWriteArrayList<>();

    StandaloneClusters(Commands commands) throws IOException, InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        int sparkPort = freePort();
        sparkUrl = "spark://127.0.0.1:" + sparkPort;
        start("spark-master", commands.sparkClass(SPARK_DAEMON, "master.Master", master(sparkPort)));
        start("spark-worker", commands.sparkClass(SPARK_DAEMON, "worker.Worker", worker("spark", sparkUrl)));
        awaitPort(sparkPort);
        int port = freePort();
        quickmatchUrl = "spark://127.0.0.1:" + port;
        start("quickmatch-master", withSecret(commands.quickmatchDaemon("start-master.sh", master(port))));
        awaitPort(port);
        start(
                "quickmatch-worker",
                withSecret(commands.quickmatchDaemon("start-worker.sh", worker("quickmatch", quickmatchUrl))));
    }

    private static List<String> master(int port) {
        return List.of("--host", "127.0.0.1", "--port", Integer.toString(port), "--webui-port", "0");
    }

    private static List<String> worker(String engine, String url) {
        return List.of(
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0",
                "--cores",
                "2",
                "--memory",
                "2g",
                "--work-dir",
                Checkout.TARGET.resolve(engine + "-work").toString(),
                url);
    }

    private ProcessBuilder withSecret(ProcessBuilder daemon) {
        daemon.environment().put("SPARK_DAEMON_JAVA_OPTS", "-D" + secret);
        return daemon;
    }

    private void start(String name, ProcessBuilder daemon) throws IOException {
        daemons.add(daemon.redirectOutput(Checkout.log(name + ".log").toFile()).start());
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private void awaitPort(int port) throws IOException, InterruptedException {
        while (true) {
            try {
                new Socket(InetAddress.getLoopbackAddress(), port).close();
                return;
            } catch (IOException e) {
                if (!daemons.stream().allMatch(Process::isAlive)) {
                    throw new IOException("A daemon has ended. See the logs in " + Checkout.TARGET, e);
                }
                Thread.sleep(100);
            }
        }
    }

    /** Waits until the last job's executor has exited. A child without a command has, and is only not reaped. */
    void awaitIdle() {
        daemons.stream()
                .flatMap(Process::children)
                .filter(child -> child.info().command().isPresent())
                .forEach(executor -> executor.onExit().join());
    }

    @Override
    public void close() {
        daemons.forEach(Process::destroy);
    }
}
