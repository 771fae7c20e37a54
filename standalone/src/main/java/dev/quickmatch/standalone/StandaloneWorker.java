package dev.quickmatch.standalone;

import com.sun.management.OperatingSystemMXBean;
import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Values;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's process. It runs what the master says, and keeps it running while the master is away. It has no port. */
public final class StandaloneWorker implements MasterLink.Client {
    private static final Logger LOG = LoggerFactory.getLogger(StandaloneWorker.class);
    private static final int DRAIN_SECONDS = 15;
    private static final int LOG_BYTES = 1 << 20;
    private static final long SYSTEM_MIB = 1024;

    private final MasterLink link;
    private final ChildProcess.Context context;
    private final String id;
    private final int cores;
    private final long memoryMib;

    /** Starts and stops processes in the order of the master's messages. It also keeps the JVM alive. */
    private final ScheduledExecutorService launcher = Executors.newSingleThreadScheduledExecutor();

    /** Reading and deleting files must not hold up a launch. */
    private final ScheduledExecutorService files = Executors.newScheduledThreadPool(2, new DaemonThreads("files"));

    /** Each stays until its exit has been sent to a master. */
    private final Map<Child.Id, ChildProcess> children = new LinkedHashMap<>();

    /** A master has given these up, so the next must not take them for running drivers. */
    private final Set<Child.Id> stopped = new HashSet<>();

    private boolean draining;
    private String lastProblem = "";

    private StandaloneWorker(Master.Standalone master, Settings settings) {
        cores = DaemonOption.CORES.find().orElse(Runtime.getRuntime().availableProcessors());
        memoryMib = DaemonOption.MEMORY_MIB.find().orElseGet(StandaloneWorker::spareMemoryMib);
        link = new MasterLink(master, settings, this);
        // HDFS too names a node by its address's reverse look-up, and tasks are matched to blocks by that name.
        String host = DaemonOption.WORKER_HOST
                .find()
                .or(DaemonOption.WORKER_IP::find)
                .orElseGet(() -> link.localAddress().getCanonicalHostName());
        id = host + "-" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
        Path root = DaemonOption.WORK_FOLDER.find().orElseThrow().toAbsolutePath();
        context = new ChildProcess.Context(
                Path.of(System.getenv("QUICKMATCH_HOME")), host, link.secret, new WorkFolder(root), settings);
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(host, 0));
        } catch (IOException e) {
            throw new UsageException(
                    "Executors cannot listen on " + host + ": " + e.getMessage()
                            + ". Give --host one of this machine's names.",
                    e);
        }
        if (!(root.toFile().mkdirs() || Files.isDirectory(root)) || !Files.isWritable(root)) {
            throw new UsageException("The worker cannot write to " + root + ". Name another folder with --work-dir.");
        }
    }

    /** Returns what to tell the user, once it has tried to join. A master that is not up yet is waited for. */
    @SuppressWarnings("FutureReturnValueIgnored") // A clean-up reports its own failures.
    public static String start(Master.Standalone master, Settings settings) {
        StandaloneWorker worker = new StandaloneWorker(master, settings);
        String joined = "Its master is " + master;
        try {
            worker.link.connect();
        } catch (IOException e) {
            joined += ", which does not answer yet. " + e.getMessage() + ". It keeps trying.";
            worker.link.keepTrying();
        }
        if (settings.get(StandaloneKeys.CLEANUP)) {
            worker.files.scheduleWithFixedDelay(
                    worker::cleanUp,
                    0,
                    Math.max(1, settings.get(StandaloneKeys.CLEANUP_INTERVAL).toMillis()),
                    TimeUnit.MILLISECONDS);
        }
        worker.launcher.execute(() -> Runtime.getRuntime().addShutdownHook(new Thread(worker::drain)));
        return "The worker is at " + worker.context.host() + ", with " + worker.cores
                + (worker.cores == 1 ? " core and " : " cores and ") + Values.formatBytes(worker.memoryMib * Values.MIB)
                + "\n" + joined + "\nIts work folder is "
                + worker.context.work().root();
    }

    private static long spareMemoryMib() {
        long total =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() / Values.MIB;
        return Math.max(SYSTEM_MIB, total - SYSTEM_MIB);
    }

    @Override
    public void connected() {
        if (!lastProblem.isEmpty()) {
            LOG.warn("Joined the master at {}", link.master);
            lastProblem = "";
        }
        if (draining) {
            return;
        }
        List<ChildProcess> known = List.copyOf(children.values());
        link.send(new ToMaster.WorkerJoins(
                id,
                context.host(),
                cores,
                memoryMib,
                known.stream()
                        .map(each -> each.child)
                        .filter(child -> !stopped.contains(child.id()))
                        .toList()));
        known.stream().filter(each -> each.end.isDone()).forEach(each -> report(each.end.join()));
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A process's end cannot fail.
    public void receive(FromMaster message) {
        if (message instanceof FromMaster.Launch launch && !draining) {
            ChildProcess process = new ChildProcess(launch.child(), context);
            children.put(launch.child().id(), process);
            process.end.thenAccept(this::report);
            launcher.execute(() -> process.start(launch.page()));
        } else if (message instanceof FromMaster.Stop stop && children.containsKey(stop.child())) {
            stopped.add(stop.child());
            launcher.execute(children.get(stop.child())::stop);
        } else if (message instanceof FromMaster.ReadLog read) {
            files.execute(() -> link.send(
                    new ToMaster.Log(read.request(), context.work().tail(read.child(), read.errors(), LOG_BYTES))));
        }
    }

    private synchronized void report(ToMaster.Exited exited) {
        if (link.send(exited)) {
            children.remove(exited.child());
            stopped.remove(exited.child());
        }
    }

    @Override
    public void lost(String reason) {
        lastProblem = reason;
        LOG.warn("Lost the master at {}: {}. The processes here carry on.", link.master, reason);
    }

    @Override
    public void stillLost(long millis, String reason) {
        if (!reason.equals(lastProblem)) {
            lastProblem = reason;
            LOG.warn("{}", reason);
        }
    }

    private void cleanUp() {
        Set<String> running;
        synchronized (this) {
            running = children.keySet().stream().map(Child.Id::program).collect(Collectors.toSet());
        }
        context.work().removeOld(running, context.settings().get(StandaloneKeys.CLEANUP_AGE));
    }

    /** Gives the executors a moment to hand their data over, and then ends what is left. */
    private void drain() {
        List<ChildProcess> running;
        boolean announced;
        synchronized (this) {
            draining = true;
            running = List.copyOf(children.values());
            announced = link.send(new ToMaster.Drain());
        }
        CompletableFuture<?> allEnded =
                CompletableFuture.allOf(running.stream().map(each -> each.end).toArray(CompletableFuture<?>[]::new));
        running.stream().filter(each -> each.child.program().isDriver()).forEach(each -> launcher.execute(each::stop));
        await(allEnded, announced ? DRAIN_SECONDS : 0);
        running.forEach(each -> launcher.execute(each::stop));
        await(allEnded, ChildProcess.DRIVER_EXIT_SECONDS + 1);
        link.close();
    }

    private static void await(CompletableFuture<?> event, int seconds) {
        event.thenApply(any -> true)
                .completeOnTimeout(false, seconds, TimeUnit.SECONDS)
                .join();
    }
}
