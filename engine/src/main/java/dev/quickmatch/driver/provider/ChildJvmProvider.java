package dev.quickmatch.driver.provider;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.executor.ChildExecutorMain;
import dev.quickmatch.executor.ExecutorOptions;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import dev.quickmatch.scheduler.AllocationPolicy;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The {@code local-cluster} master: executors are child JVMs with the driver's class path, on loopback. */
final class ChildJvmProvider implements ExecutorProvider {
    private static final String HOST = "127.0.0.1";
    private static final int EXIT_WAIT_SECONDS = 5;
    private static final int RETIREMENT_SECONDS = 30;

    private final Master.LocalCluster master;
    private final Settings settings;
    private final List<Path> userJars;
    private final LocalFolders folders;

    private final ThreadFactory outputThreads = new DaemonThreads("executor-output");
    private final ThreadFactory launchThreads = new DaemonThreads("executor-launch");
    private final Secret secret = Secret.generate();
    private final Map<String, Process> children = new ConcurrentHashMap<>();
    private final Set<String> retiring = ConcurrentHashMap.newKeySet();
    private final FailureBudget failures;
    private volatile int wanted;
    private volatile @Nullable Listener listener;
    private @Nullable Address driverAddress;
    private int launched;
    private boolean stopped;

    record Factory(Master.LocalCluster master) implements ExecutorProvider.Factory {
        @Override
        public boolean supports(Master other) {
            return master.equals(other);
        }

        @Override
        public Set<Ability> abilities() {
            return Set.of();
        }

        @Override
        public int coresPerExecutor(Settings settings) {
            return master.cores();
        }

        @Override
        public ExecutorProvider create(Settings settings, LocalResources resources) {
            return new ChildJvmProvider(master, settings, resources);
        }
    }

    private ChildJvmProvider(Master.LocalCluster master, Settings settings, LocalResources resources) {
        this.master = master;
        this.settings = settings;
        this.userJars = resources.jars();
        this.folders = resources.folders();

        this.failures = new FailureBudget(settings);
    }

    /**
     * The first executors start now, since no job's input could place them better, and so the first job finds them up.
     */
    @Override
    public Application start(Listener driver) throws IOException {
        listener = driver;
        driverAddress = driver.listen(HOST, HOST, secret);
        wanted = AllocationPolicy.of(settings).map(AllocationPolicy::initial).orElse(master.executors());
        launchMissing();
        try {
            driver.awaitExecutors(wanted, settings.get(SchedulerKeys.MAX_REGISTERED_WAIT));
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
        return new Application("local-cluster-" + System.currentTimeMillis(), master.executors(), master.cores());
    }

    private synchronized void launchMissing() throws IOException {
        failures.wanted(wanted);
        while (!stopped
                && children.keySet().stream()
                                .filter(id -> !retiring.contains(id))
                                .count()
                        < wanted) {
            launch();
        }
    }

    private void replenish() {
        try {
            launchMissing();
        } catch (IOException e) {
            requireNonNull(listener).failed("Another executor cannot be started: " + e.getMessage());
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // exited() reports its own failures.
    private void launch() throws IOException {
        String id = Integer.toString(launched++);
        // Under the driver's folder, so that what a killed executor leaves goes when the application ends.
        ExecutorOptions options = new ExecutorOptions(
                requireNonNull(driverAddress),
                id,
                HOST,
                master.cores(),
                userJars,
                ownFiles(),
                List.of(folders.newPath("executor")),
                null);
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-D" + Logging.IGNORE_LOG4J1 + "=" + Boolean.getBoolean(Logging.IGNORE_LOG4J1));
        command.addAll(JvmOptions.of(master.memoryMib(), settings.get(Keys.EXECUTOR_JAVA_OPTIONS)));
        String extra = settings.get(Keys.EXECUTOR_CLASS_PATH);
        command.addAll(List.of(
                "-cp",
                (extra.isEmpty() ? "" : extra + File.pathSeparator) + System.getProperty("java.class.path"),
                ChildExecutorMain.class.getName()));
        command.addAll(ChildExecutorMain.arguments(options));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(settings.under(Keys.EXECUTOR_ENV_PREFIX));
        Process child = builder.start();
        children.put(id, child);
        outputThreads.newThread(() -> copyOutput(child)).start();
        child.onExit().thenRunAsync(() -> exited(id, child.exitValue()));
        try (OutputStream pipe = child.getOutputStream()) {
            pipe.write(secret.bytes());
        } catch (IOException e) {
            // It has ended already, which its exit reports.
        }
    }

    /**
     * A folder of links to the files of the settings. It is the child's own, since the child unpacks added files there.
     */
    private Path ownFiles() throws IOException {
        Path root = Files.createDirectory(folders.newPath("files"));
        for (String name : SharedFile.names(settings)) {
            Files.createSymbolicLink(
                    root.resolve(name), requireNonNull(listener).filesRoot().resolve(name));
        }
        return root;
    }

    /** Through {@code System.out}, since test runners use the inherited stream for their own protocol. */
    private static void copyOutput(Process child) {
        try (InputStream output = child.getInputStream()) {
            output.transferTo(System.out);
        } catch (IOException e) {
            // Killing the child closes the pipe.
        }
    }

    private synchronized void exited(String id, int exitCode) {
        children.remove(id);
        if (retiring.remove(id) || stopped) {
            return;
        }
        String reason = "its process exited with code " + exitCode;
        requireNonNull(listener).executorEnded(id, reason, true);
        Optional<String> tooMany = failures.spend(id, reason + ".", MonotonicClock.nowMillis());
        if (tooMany.isPresent()) {
            stopped = true;
            requireNonNull(listener).failed(tooMany.get());
        }
        replenish();
    }

    @Override
    public void request(Demand demand) {
        if (demand.executors() != wanted) {
            wanted = demand.executors();
            replenishSoon();
        }
    }

    @Override
    public void retire(String executorId) {
        retiring.add(executorId);
        Process child = children.get(executorId);
        if (child == null) {
            retiring.remove(executorId);
        } else {
            CompletableFuture.delayedExecutor(RETIREMENT_SECONDS, TimeUnit.SECONDS)
                    .execute(child::destroyForcibly);
            replenishSoon();
        }
    }

    /** Starting a process takes too long for the driver's event loop. */
    private void replenishSoon() {
        launchThreads.newThread(this::replenish).start();
    }

    @Override
    public void release(String executorId) {
        Process child = children.get(executorId);
        if (child != null) {
            child.destroyForcibly();
        }
    }

    @Override
    public void stop(int exitCode) {
        List<Process> running;
        synchronized (this) {
            stopped = true;
            running = List.copyOf(children.values());
        }
        for (Process child : running) {
            if (child.onExit()
                    .completeOnTimeout(child, EXIT_WAIT_SECONDS, TimeUnit.SECONDS)
                    .join()
                    .isAlive()) {
                child.destroyForcibly().onExit().join();
            }
        }
    }
}
