package dev.quickmatch.standalone;

import dev.quickmatch.base.ApplicationStatus;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.standalone.FromMaster.State;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** What the launcher asks of a standalone master: cluster mode, {@code --status} and {@code --kill}. */
public final class StandaloneSubmit implements MasterLink.Client, AutoCloseable {
    private static final long POLL_MILLIS = 200;

    /** How long a submitter that does not wait for the end watches for a driver that fails at once. */
    private static final long FIRST_MILLIS = 3000;

    private final Settings settings;
    private final MasterLink link;
    private CompletableFuture<FromMaster.Status> answer = new CompletableFuture<>();
    private long connectedMillis;

    private StandaloneSubmit(Settings settings) {
        this.settings = settings;
        link = new MasterLink((Master.Standalone) settings.get(Keys.MASTER), settings, this);
        link.connectOrFail();
    }

    /**
     * Has a worker run {@code spark-submit} in client mode, so the job's files must be where that worker can read them.
     * Prints the driver's id.
     *
     * @param settings whose {@code spark.jars} does not include {@code appJar}
     * @return the code to exit with
     */
    public static int runCluster(Settings settings, String appJar, String mainClass, List<String> args) {
        Map<String, String> onWorker =
                new TreeMap<>(settings.with(Keys.DEPLOY_MODE, "client").values());
        Stream.of(StandaloneKeys.SUPERVISE, StandaloneKeys.SECRET_FILE, Keys.DRIVER_HOST, Keys.DRIVER_BIND_ADDRESS)
                .forEach(setting -> onWorker.remove(setting.key()));
        List<String> arguments = Stream.concat(Stream.of("--class", mainClass, appJar), args.stream())
                .toList();
        int cores = settings.get(YarnKeys.DRIVER_CORES);
        Program driver = new Program(
                Program.newId("driver"),
                settings.get(Keys.APP_NAME),
                Program.currentUser(),
                System.currentTimeMillis(),
                new Program.Size(cores, settings.get(Keys.DRIVER_MEMORY_MIB), false, cores, 1),
                onWorker,
                new Program.Driver(arguments, settings.get(StandaloneKeys.SUPERVISE)));
        try (StandaloneSubmit master = new StandaloneSubmit(settings)) {
            FromMaster.Status first = master.askOnce(new ToMaster.Submit(driver));
            System.out.println(driver.id());
            ApplicationStatus.SUBMITTED.report(driver.id());
            FromMaster.Status last = master.follow(driver.id(), first);
            if (!last.state().hasEnded()) {
                System.err.println("Follow it with spark-submit --master " + master.link.master + " --status "
                        + driver.id() + ", and end it with --kill.");
            }
            return last.exitCode();
        }
    }

    public static String status(Settings settings, String id) {
        return command(settings, id, new ToMaster.AskStatus(id));
    }

    public static String kill(Settings settings, String id) {
        return command(settings, id, new ToMaster.Kill(id));
    }

    private static String command(Settings settings, String id, ToMaster question) {
        try (StandaloneSubmit master = new StandaloneSubmit(settings)) {
            FromMaster.Status status = master.askOnce(question);
            if (status.state() == State.UNKNOWN) {
                throw new UsageException("The master at " + master.link.master + " knows no driver or application " + id
                        + ". Its page lists them. A restart makes it forget those that were not running.");
            }
            return master.describe(id, status);
        }
    }

    private FromMaster.Status follow(String id, FromMaster.Status first) {
        long untilMillis = settings.get(StandaloneKeys.WAIT_FOR_COMPLETION)
                ? Long.MAX_VALUE
                : MonotonicClock.nowMillis() + FIRST_MILLIS;
        FromMaster.Status known = first;
        System.err.println(describe(id, known));
        while (!known.state().hasEnded() && MonotonicClock.nowMillis() < untilMillis) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
            // A master that has restarted learns of the driver only when its worker joins.
            FromMaster.Status latest = ask(new ToMaster.AskStatus(id))
                    .filter(status -> status.state() != State.UNKNOWN || hasSettled())
                    .orElse(known);
            if (!latest.equals(known)) {
                known = latest;
                System.err.println(describe(id, known));
            }
        }
        return known;
    }

    private synchronized boolean hasSettled() {
        return MonotonicClock.nowMillis() - connectedMillis >= ClusterState.REJOIN_MILLIS;
    }

    private String describe(String id, FromMaster.Status status) {
        return (id + " is " + status.state() + ". " + Redaction.redact(settings, status.detail())).strip();
    }

    private FromMaster.Status askOnce(ToMaster question) {
        return ask(question)
                .orElseThrow(() -> new UsageException("The master at " + link.master
                        + " went away before it answered. When it is back, its page shows whether it acted."));
    }

    /** Empty if the master is away. */
    private Optional<FromMaster.Status> ask(ToMaster question) {
        CompletableFuture<FromMaster.Status> awaited = new CompletableFuture<>();
        synchronized (this) {
            answer = awaited;
            if (!link.send(question)) {
                return Optional.empty();
            }
        }
        return awaited.handle((status, failure) -> Optional.ofNullable(status)).join();
    }

    @Override
    public void connected() {
        connectedMillis = MonotonicClock.nowMillis();
    }

    @Override
    public void receive(FromMaster message) {
        answer.complete((FromMaster.Status) message);
    }

    @Override
    public void lost(String reason) {
        System.err.println("Lost the master at " + link.master + ": " + reason + ".");
        answer.cancel(false);
    }

    @Override
    public void close() {
        link.close();
    }
}
