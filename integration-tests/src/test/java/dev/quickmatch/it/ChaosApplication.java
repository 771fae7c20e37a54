package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * {@code jobs.ReportingShuffles} on three executors, and the listener for its reports.
 *
 * <p>Each executor runs under a shell. A driver that gives one up kills only that shell, so a frozen executor can wake
 * afterwards, as one does on a node that its cluster manager cannot reach.
 */
final class ChaosApplication implements AutoCloseable {
    private static final Duration SILENCE_LIMIT = Duration.ofMinutes(2);
    private static final int POLL_MILLIS = 20;

    /** Its sender waits until it is answered. */
    record Report(long pid, String text, SocketAddress sender) {}

    /** Is told how a run goes. */
    interface Watcher {
        /** Must answer the report. */
        void reported(Report report) throws Exception;

        /** Called between reports, and while none comes. */
        default void tick() {}
    }

    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final Command.Running driver;
    private final Set<ProcessHandle> everSeen = new HashSet<>();
    private final List<Path> linksToJava = new ArrayList<>();
    private Report waitingDriver;
    private int logShown;

    ChaosApplication(Path folder, boolean speculation) throws IOException {
        socket.setSoTimeout(POLL_MILLIS);
        String quickStart = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData";
        Command command = Command.script("spark-submit", "--master", "local-cluster[3,2,192]")
                .with("--driver-memory", "256m", "--class", "jobs.ReportingShuffles")
                .with("--driver-java-options", quickStart + " '-Djava.home=" + javaUnderAShell(folder) + "'")
                .env("SPARK_CONF_DIR", folder);
        Stream.of(
                        "spark.executor.extraJavaOptions=" + quickStart,
                        "spark.local.dir=" + folder,
                        "spark.network.timeout=2s",
                        "spark.locality.wait=20ms",
                        // A busy machine adds losses of its own.
                        "spark.task.maxFailures=20",
                        "spark.executor.maxNumFailures=1000000",
                        "spark.speculation=" + speculation,
                        "spark.speculation.quantile=0.5",
                        "spark.speculation.multiplier=1.5",
                        "spark.speculation.minTaskRuntime=20ms")
                .forEach(setting -> command.with("--conf", setting));
        driver = command.with(Checkout.JOBS_JAR, socket.getLocalPort()).start();
    }

    private Path javaUnderAShell(Path folder) throws IOException {
        Path real = Path.of(System.getProperty("java.home"));
        Path home = folder.resolve("java");
        Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\n\"$JAVA_HOME/bin/java\" \"$@\"\nexit $?\n");
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        for (String name : List.of("lib", "conf")) {
            linksToJava.add(Files.createSymbolicLink(home.resolve(name), real.resolve(name)));
        }
        return home;
    }

    /** Runs the job once, and returns the values of its accumulators. */
    String run(Path output, Watcher watcher) throws Exception {
        if (waitingDriver == null) {
            waitingDriver = next(watcher);
        }
        logShown = driver.stderr().length();
        send(waitingDriver, output.toString());
        while (true) {
            Report report = next(watcher);
            if (report.pid() == driver.process().pid()) {
                waitingDriver = report;
                return report.text();
            }
            watcher.reported(report);
        }
    }

    void answer(Report report) throws IOException {
        send(report, "");
    }

    /** Those that the driver has not given up, the oldest first. */
    List<ProcessHandle> executors() {
        List<ProcessHandle> executors = driver.process()
                .children()
                .flatMap(ProcessHandle::children)
                .sorted()
                .toList();
        everSeen.addAll(executors);
        return executors;
    }

    boolean hasGivenUp(ProcessHandle executor) {
        return !executor.parent()
                .flatMap(ProcessHandle::parent)
                .equals(Optional.of(driver.process().toHandle()));
    }

    Optional<ProcessHandle> senderOf(Report report) {
        return executors().stream()
                .filter(executor -> executor.pid() == report.pid())
                .findAny();
    }

    /** What the driver and the executors have logged since the last run began. */
    String log() {
        return driver.stderr().substring(logShown);
    }

    /** Lets the program end, and waits for that. */
    int finish() throws IOException {
        answer(waitingDriver);
        return driver.await().exitCode();
    }

    private Report next(Watcher watcher) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[1024], 1024);
        long start = System.nanoTime();
        while (driver.process().isAlive() && System.nanoTime() - start < SILENCE_LIMIT.toNanos()) {
            watcher.tick();
            try {
                socket.receive(packet);
            } catch (SocketTimeoutException e) {
                continue;
            }
            String[] words = new String(packet.getData(), 0, packet.getLength(), UTF_8).split(" ", 2);
            return new Report(Long.parseLong(words[0]), words[1], packet.getSocketAddress());
        }
        throw new AssertionError((driver.process().isAlive() ? "The job hangs:\n" : "The driver ended:\n") + log());
    }

    private void send(Report report, String answer) throws IOException {
        byte[] bytes = answer.getBytes(UTF_8);
        socket.send(new DatagramPacket(bytes, bytes.length, report.sender()));
    }

    @Override
    public void close() throws IOException {
        driver.close();
        everSeen.forEach(ProcessHandle::destroyForcibly);
        socket.close();
        for (Path link : linksToJava) {
            Files.delete(link);
        }
    }
}
