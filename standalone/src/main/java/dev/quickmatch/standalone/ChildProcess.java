package dev.quickmatch.standalone;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.Values;
import dev.quickmatch.memory.LocalFolders;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An executor's or a driver's process, which a worker starts through the installation's scripts. */
final class ChildProcess {
    /** A driver gets this long to stop its context. An executor has nothing to save. */
    static final int DRIVER_EXIT_SECONDS = 10;

    private static final Logger LOG = LoggerFactory.getLogger(ChildProcess.class);
    private static final String LATE = "QUICKMATCH_LATE_";
    private static final int LAST_WORDS_BYTES = 32 * 1024;
    private static final int LAST_WORDS_LINES = 12;

    /** What all processes of one worker share. */
    record Context(Path home, String host, ClusterSecret secret, WorkFolder work, Settings settings) {}

    final Child child;

    /** Done when the process has exited and its scratch files are gone. */
    final CompletableFuture<ToMaster.Exited> end = new CompletableFuture<>();

    private final Context context;
    private final List<Path> temporary = new ArrayList<>();
    private @Nullable Process process;

    ChildProcess(Child child, Context context) {
        this.child = child;
        this.context = context;
    }

    /** A failure to start is reported as an exit. */
    @SuppressWarnings("FutureReturnValueIgnored") // exited() cannot fail.
    synchronized void start(String page) {
        try {
            Process started = launch(page);
            process = started;
            started.onExit()
                    .thenRunAsync(() -> exited(started.exitValue(), started.exitValue() == 0 ? "" : lastWords()));
            try (OutputStream input = started.getOutputStream()) {
                if (!child.program().isDriver()) {
                    input.write(context.secret()
                            .secret()
                            .derive(child.program().id())
                            .bytes());
                }
            } catch (IOException e) {
                // It has ended already, which its exit reports.
            }
        } catch (IOException | RuntimeException e) {
            exited(1, "The worker cannot start it: " + e);
        }
    }

    private Process launch(String page) throws IOException {
        Program program = child.program();
        Settings settings = new Settings(program.settings());
        Path folder = context.work().create(child.id());
        Path properties = folder.resolve("settings.properties");
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>())
                .directory(Files.createDirectories(folder.resolve("files")).toFile())
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        context.work().log(child.id(), false).toFile()))
                .redirectError(ProcessBuilder.Redirect.appendTo(
                        context.work().log(child.id(), true).toFile()));
        setVariable(builder, "HADOOP_USER_NAME", program.user());
        builder.environment()
                .put(WorkerWatch.VARIABLE, Long.toString(ProcessHandle.current().pid()));
        if (program.role() instanceof Program.Application application) {
            settings.under(Keys.EXECUTOR_ENV_PREFIX).forEach((name, value) -> setVariable(builder, name, value));
            builder.command().add(context.home().resolve("sbin/run-executor.sh").toString());
            builder.command()
                    .addAll(StandaloneExecutor.arguments(
                            properties,
                            application.driver(),
                            child,
                            context.host(),
                            page + "logs/" + program.id() + "/" + child.number(),
                            makeScratchFolders(settings)));
        } else {
            settings = settings.with(Keys.DRIVER_HOST, context.host())
                    .with(StandaloneKeys.SECRET_FILE, context.secret().file().toString());
            builder.command()
                    .addAll(List.of(
                            context.home().resolve("bin/spark-submit").toString(),
                            "--properties-file",
                            properties.toString()));
            builder.command().addAll(((Program.Driver) program.role()).arguments());
        }
        // The settings may hold passwords, which a command line would show to anyone.
        temporary.add(properties);
        Properties entries = new Properties();
        entries.putAll(settings.values());
        try (Writer out = Files.newBufferedWriter(properties)) {
            entries.store(out, null);
        }
        return builder.start();
    }

    /**
     * The executor's script sets each once more at its end, so that it wins over {@code spark-env.sh}. That script needs
     * the worker's PATH until then, and itself adds to the library path.
     */
    private static void setVariable(ProcessBuilder builder, String name, String value) {
        Map<String, String> environment = builder.environment();
        if (name.equals("PATH")) {
            environment.put(
                    LATE + name,
                    value.replaceAll(
                            "\\$PATH\\b|\\$\\{PATH}", Matcher.quoteReplacement(environment.getOrDefault(name, ""))));
            return;
        }
        environment.put(name, value);
        if (name.matches("[a-zA-Z_]\\w*") && !name.equals("LD_LIBRARY_PATH")) {
            environment.put(LATE + name, value);
        }
    }

    /** The worker makes an executor's folders, so that they go even if that is killed. */
    private List<Path> makeScratchFolders(Settings settings) throws IOException {
        List<String> roots = Optional.of(Values.list(System.getenv().getOrDefault("SPARK_LOCAL_DIRS", "")))
                .filter(list -> !list.isEmpty())
                .or(() -> settings.find(Keys.LOCAL_DIRS).filter(list -> !list.isEmpty()))
                .or(() -> context.settings().find(Keys.LOCAL_DIRS).filter(list -> !list.isEmpty()))
                .orElse(List.of(System.getProperty("java.io.tmpdir")));
        List<Path> made = new ArrayList<>();
        for (String root : roots) {
            try {
                made.add(Files.createTempDirectory(
                        Files.createDirectories(Path.of(root).toAbsolutePath()), "quickmatch-executor-"));
            } catch (IOException e) {
                LOG.warn("Cannot make a folder in {}: {}", root, e.toString());
            }
        }
        if (made.isEmpty()) {
            throw new IOException("No folder can be made in " + String.join(" or ", roots) + " (SPARK_LOCAL_DIRS, or "
                    + Keys.LOCAL_DIRS.key() + ")");
        }
        temporary.addAll(made);
        return made;
    }

    /** Without the frames of stack traces, which would crowd the messages out. */
    private String lastWords() {
        List<String> lines = context.work()
                .tail(child.id(), true, LAST_WORDS_BYTES)
                .lines()
                .filter(line -> !line.matches("\\s+(at|\\.\\.\\.) .*|\\s*"))
                .toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - LAST_WORDS_LINES), lines.size()));
    }

    private void exited(int exitCode, String lastWords) {
        synchronized (this) {
            temporary.forEach(LocalFolders::deleteTree);
        }
        context.work().markUsed(child.program().id());
        end.complete(new ToMaster.Exited(child.id(), exitCode, lastWords));
    }

    /** Call it after {@link #start}. It does not wait. */
    synchronized void stop() {
        Process running = process;
        if (running != null && child.program().isDriver()) {
            running.destroy();
            CompletableFuture.delayedExecutor(DRIVER_EXIT_SECONDS, TimeUnit.SECONDS)
                    .execute(() -> kill(running));
        } else if (running != null) {
            kill(running);
        }
    }

    private static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
