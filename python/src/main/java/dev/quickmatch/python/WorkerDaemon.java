package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.PythonKeys;
import dev.quickmatch.executor.FilesRoot;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The Python process that forks this executor's workers, and the workers that are idle. Forked workers agree on the hashes
 * that depend on addresses, such as that of None. When its standard input ends, as with this JVM, it kills them all. Safe
 * for any thread.
 */
final class WorkerDaemon {
    /** Marks the daemon's own lines, since a site's start-up code may print too. */
    private static final String MARK = "quickmatch ";

    /** Any version of Python can run its first line. */
    private static final String PROGRAM = """
            import sys; sys.stdout.write("\\nquickmatch %d.%d\\n" % sys.version_info[:2]); sys.stdout.flush()
            if "%d.%d" % sys.version_info[:2] == sys.argv[2]:
                sys.path.insert(0, sys.argv[1])
                from pyspark._worker.daemon import main
                main()
            """;

    private static final int KILLED = -9;
    private static final Map<Setup, WorkerDaemon> RUNNING = new HashMap<>();

    /** @param version the driver's, such as 3.11 */
    record Setup(String python, String version, Map<String, String> variables) implements Serializable {}

    private final Process process;
    private final String secret = Secrets.generate();
    private final int port;
    private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();

    /** By process id: its exit code, or its signal negated. */
    private final Map<Integer, CompletableFuture<Integer>> endings = new ConcurrentHashMap<>();

    static synchronized WorkerDaemon of(Setup setup) {
        WorkerDaemon daemon = RUNNING.get(setup);
        if (daemon == null || !daemon.process.isAlive()) {
            if (daemon != null) {
                daemon.stop();
            }
            try {
                daemon = new WorkerDaemon(setup);
            } catch (IOException e) {
                throw new PythonException("Cannot start the Python of the workers, " + setup.python + ": "
                        + e.getMessage() + advice(setup));
            }
            RUNNING.put(setup, daemon);
        }
        return daemon;
    }

    static synchronized void stopAll() {
        RUNNING.values().forEach(WorkerDaemon::stop);
        RUNNING.clear();
    }

    private WorkerDaemon(Setup setup) throws IOException {
        // Only on YARN is a shipped environment in the working folder.
        Path shipped = FilesRoot.get().resolve(setup.python);
        String python = setup.python.contains("/") && Files.exists(shipped) ? shipped.toString() : setup.python;
        ProcessBuilder builder = new ProcessBuilder(python, "-c", PROGRAM, PythonDriver.packages(), setup.version)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // An executor's process has the others already, with their references filled in.
        setup.variables.forEach((name, value) -> builder.environment()
                .merge(name, value, (own, given) -> given.contains("$") || given.contains("{{") ? own : given));
        builder.environment().put("PYTHONUNBUFFERED", "1");
        process = builder.start();
        BufferedReader lines = process.inputReader(UTF_8);
        String version = nextReport(lines);
        if (version != null && !version.equals(setup.version)) {
            throw new PythonException("The workers' " + setup.python + " is Python " + version
                    + ", but the driver runs " + setup.version + advice(setup));
        }
        process.getOutputStream().write((secret + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
        String listening = nextReport(lines);
        if (listening == null) {
            throw new IOException("it ended at once, and the executor's log may say why");
        }
        port = Integer.parseInt(listening);
        new DaemonThreads("python-daemon").newThread(() -> noteEndings(lines)).start();
    }

    private static String advice(Setup setup) {
        return ".\nSet PYSPARK_PYTHON or " + PythonKeys.PYTHON.key() + " to a Python " + setup.version
                + " that every node has, or ship one with --archives.";
    }

    private static @Nullable String nextReport(BufferedReader lines) throws IOException {
        String line = lines.readLine();
        while (line != null && !line.startsWith(MARK)) {
            line = lines.readLine();
        }
        return line == null ? null : line.substring(MARK.length());
    }

    private void noteEndings(BufferedReader lines) {
        try {
            for (String report = nextReport(lines); report != null; report = nextReport(lines)) {
                String[] words = report.split(" ", -1);
                endingOf(Integer.parseInt(words[0])).complete(Integer.parseInt(words[1]));
            }
        } catch (IOException e) {
            // The daemon has been stopped.
        }
    }

    private CompletableFuture<Integer> endingOf(int pid) {
        return endings.computeIfAbsent(pid, absent -> new CompletableFuture<>());
    }

    Worker borrow() {
        for (Worker worker = idle.poll(); worker != null; worker = idle.poll()) {
            if (worker.isAlive()) {
                return worker;
            }
            worker.kill();
        }
        try {
            return new Worker(this, port, secret);
        } catch (IOException e) {
            throw new PythonException("Python could not start a worker: " + e + ". The executor's log may say why.");
        }
    }

    void giveBack(Worker worker) {
        idle.push(worker);
    }

    boolean hasEnded(int pid) {
        return endingOf(pid).isDone();
    }

    PythonException explainLoss(int pid) {
        int code = endingOf(pid)
                .copy()
                .completeOnTimeout(Integer.MAX_VALUE, 2, TimeUnit.SECONDS)
                .join();
        String cause;
        if (code == KILLED) {
            cause = "was killed, most likely for want of memory. Hold less in each task, lower "
                    + PythonKeys.WORKER_MEMORY_MIB.key() + ", or raise " + PythonKeys.EXECUTOR_MEMORY_MIB.key();
        } else if (code < 0) {
            cause = "crashed with signal " + -code
                    + ", most likely in a native library. The executor's log has its Python stack";
        } else if (code != Integer.MAX_VALUE) {
            cause = "exited with code " + code + " in the middle of a task. A function must not end its process";
        } else {
            cause = "closed its connection in the middle of a task";
        }
        return new PythonException("The Python worker " + cause + ".");
    }

    private void stop() {
        idle.forEach(Worker::kill);
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            process.destroy();
        }
    }
}
